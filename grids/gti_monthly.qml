<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="10.0" classificationMax="24.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="10.0" maximumValue="24.0" labelPrecision="0">
          <item value="10.0" color="#10092d" alpha="255" label="10 MJ/m²/day" />
          <item value="11.0" color="#280b53" alpha="255" label="11 MJ/m²/day" />
          <item value="12.0" color="#440a68" alpha="255" label="12 MJ/m²/day" />
          <item value="13.0" color="#5d126e" alpha="255" label="13 MJ/m²/day" />
          <item value="14.0" color="#771c6d" alpha="255" label="14 MJ/m²/day" />
          <item value="15.0" color="#902568" alpha="255" label="15 MJ/m²/day" />
          <item value="16.0" color="#a92e5e" alpha="255" label="16 MJ/m²/day" />
          <item value="17.0" color="#c33b4f" alpha="255" label="17 MJ/m²/day" />
          <item value="18.0" color="#d84c3e" alpha="255" label="18 MJ/m²/day" />
          <item value="19.0" color="#e9612b" alpha="255" label="19 MJ/m²/day" />
          <item value="20.0" color="#f57b17" alpha="255" label="20 MJ/m²/day" />
          <item value="21.0" color="#fb9906" alpha="255" label="21 MJ/m²/day" />
          <item value="22.0" color="#fbb61a" alpha="255" label="22 MJ/m²/day" />
          <item value="23.0" color="#f6d543" alpha="255" label="23 MJ/m²/day" />
          <item value="24.0" color="#f2f27d" alpha="255" label="24 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>