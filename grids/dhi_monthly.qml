<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="6.0" classificationMax="11.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="6.0" maximumValue="11.0" labelPrecision="1">
          <item value="6.0" color="#10092d" alpha="255" label="6.0 MJ/m²/day" />
          <item value="6.5" color="#320a5e" alpha="255" label="6.5 MJ/m²/day" />
          <item value="7.0" color="#59106e" alpha="255" label="7.0 MJ/m²/day" />
          <item value="7.5" color="#7c1d6d" alpha="255" label="7.5 MJ/m²/day" />
          <item value="8.0" color="#a02a63" alpha="255" label="8.0 MJ/m²/day" />
          <item value="8.5" color="#c33b4f" alpha="255" label="8.5 MJ/m²/day" />
          <item value="9.0" color="#df5337" alpha="255" label="9.0 MJ/m²/day" />
          <item value="9.5" color="#f3761b" alpha="255" label="9.5 MJ/m²/day" />
          <item value="10.0" color="#fb9d07" alpha="255" label="10.0 MJ/m²/day" />
          <item value="10.5" color="#f9c932" alpha="255" label="10.5 MJ/m²/day" />
          <item value="11.0" color="#f2f27d" alpha="255" label="11.0 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>