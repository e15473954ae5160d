<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="2.8" classificationMax="3.9">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="2.8" maximumValue="3.9" labelPrecision="1">
          <item value="2.8" color="#10092d" alpha="255" label="2.8 kWh/kWp/day" />
          <item value="2.9" color="#2f0a5b" alpha="255" label="2.9 kWh/kWp/day" />
          <item value="3.0" color="#520e6d" alpha="255" label="3.0 kWh/kWp/day" />
          <item value="3.1" color="#721a6e" alpha="255" label="3.1 kWh/kWp/day" />
          <item value="3.2" color="#932667" alpha="255" label="3.2 kWh/kWp/day" />
          <item value="3.3" color="#b3325a" alpha="255" label="3.3 kWh/kWp/day" />
          <item value="3.4" color="#d04545" alpha="255" label="3.4 kWh/kWp/day" />
          <item value="3.5" color="#e75e2e" alpha="255" label="3.5 kWh/kWp/day" />
          <item value="3.6" color="#f68013" alpha="255" label="3.6 kWh/kWp/day" />
          <item value="3.7" color="#fca60c" alpha="255" label="3.7 kWh/kWp/day" />
          <item value="3.8" color="#f8cd37" alpha="255" label="3.8 kWh/kWp/day" />
          <item value="3.9" color="#f2f27d" alpha="255" label="3.9 kWh/kWp/day" />
          <rampLegendSettings suffix=" kWh/kWp/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>