<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="8.0" classificationMax="15.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="8.0" maximumValue="15.0" labelPrecision="1">
          <item value="8.0" color="#10092d" alpha="255" label="8.0 MJ/m²/day" />
          <item value="8.5" color="#280b53" alpha="255" label="8.5 MJ/m²/day" />
          <item value="9.0" color="#440a68" alpha="255" label="9.0 MJ/m²/day" />
          <item value="9.5" color="#5d126e" alpha="255" label="9.5 MJ/m²/day" />
          <item value="10.0" color="#771c6d" alpha="255" label="10.0 MJ/m²/day" />
          <item value="10.5" color="#902568" alpha="255" label="10.5 MJ/m²/day" />
          <item value="11.0" color="#a92e5e" alpha="255" label="11.0 MJ/m²/day" />
          <item value="11.5" color="#c33b4f" alpha="255" label="11.5 MJ/m²/day" />
          <item value="12.0" color="#d84c3e" alpha="255" label="12.0 MJ/m²/day" />
          <item value="12.5" color="#e9612b" alpha="255" label="12.5 MJ/m²/day" />
          <item value="13.0" color="#f57b17" alpha="255" label="13.0 MJ/m²/day" />
          <item value="13.5" color="#fb9906" alpha="255" label="13.5 MJ/m²/day" />
          <item value="14.0" color="#fbb61a" alpha="255" label="14.0 MJ/m²/day" />
          <item value="14.5" color="#f6d543" alpha="255" label="14.5 MJ/m²/day" />
          <item value="15.0" color="#f2f27d" alpha="255" label="15.0 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>