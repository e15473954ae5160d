<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="15.0" classificationMax="20.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="15.0" maximumValue="20.0" labelPrecision="1">
          <item value="15.0" color="#10092d" alpha="255" label="15.0 MJ/m²/day" />
          <item value="15.5" color="#320a5e" alpha="255" label="15.5 MJ/m²/day" />
          <item value="16.0" color="#59106e" alpha="255" label="16.0 MJ/m²/day" />
          <item value="16.5" color="#7c1d6d" alpha="255" label="16.5 MJ/m²/day" />
          <item value="17.0" color="#a02a63" alpha="255" label="17.0 MJ/m²/day" />
          <item value="17.5" color="#c33b4f" alpha="255" label="17.5 MJ/m²/day" />
          <item value="18.0" color="#df5337" alpha="255" label="18.0 MJ/m²/day" />
          <item value="18.5" color="#f3761b" alpha="255" label="18.5 MJ/m²/day" />
          <item value="19.0" color="#fb9d07" alpha="255" label="19.0 MJ/m²/day" />
          <item value="19.5" color="#f9c932" alpha="255" label="19.5 MJ/m²/day" />
          <item value="20.0" color="#f2f27d" alpha="255" label="20.0 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>