<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="3.0" classificationMax="4.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="3.0" maximumValue="4.0" labelPrecision="1">
          <item value="3.0" color="#10092d" alpha="255" label="3.0 kWh/kWp/day" />
          <item value="3.1" color="#320a5e" alpha="255" label="3.1 kWh/kWp/day" />
          <item value="3.2" color="#59106e" alpha="255" label="3.2 kWh/kWp/day" />
          <item value="3.3" color="#7c1d6d" alpha="255" label="3.3 kWh/kWp/day" />
          <item value="3.4" color="#a02a63" alpha="255" label="3.4 kWh/kWp/day" />
          <item value="3.5" color="#c33b4f" alpha="255" label="3.5 kWh/kWp/day" />
          <item value="3.6" color="#df5337" alpha="255" label="3.6 kWh/kWp/day" />
          <item value="3.7" color="#f3761b" alpha="255" label="3.7 kWh/kWp/day" />
          <item value="3.8" color="#fb9d07" alpha="255" label="3.8 kWh/kWp/day" />
          <item value="3.9" color="#f9c932" alpha="255" label="3.9 kWh/kWp/day" />
          <item value="4.0" color="#f2f27d" alpha="255" label="4.0 kWh/kWp/day" />
          <rampLegendSettings suffix=" kWh/kWp/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>