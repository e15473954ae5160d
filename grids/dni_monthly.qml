<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="2.0" classificationMax="22.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="2.0" maximumValue="22.0" labelPrecision="0">
          <item value="2.0" color="#10092d" alpha="255" label="2 MJ/m²/day" />
          <item value="4.0" color="#320a5e" alpha="255" label="4 MJ/m²/day" />
          <item value="6.0" color="#59106e" alpha="255" label="6 MJ/m²/day" />
          <item value="8.0" color="#7c1d6d" alpha="255" label="8 MJ/m²/day" />
          <item value="10.0" color="#a02a63" alpha="255" label="10 MJ/m²/day" />
          <item value="12.0" color="#c33b4f" alpha="255" label="12 MJ/m²/day" />
          <item value="14.0" color="#df5337" alpha="255" label="14 MJ/m²/day" />
          <item value="16.0" color="#f3761b" alpha="255" label="16 MJ/m²/day" />
          <item value="18.0" color="#fb9d07" alpha="255" label="18 MJ/m²/day" />
          <item value="20.0" color="#f9c932" alpha="255" label="20 MJ/m²/day" />
          <item value="22.0" color="#f2f27d" alpha="255" label="22 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>