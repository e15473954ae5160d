<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="3.1" classificationMax="4.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="3.1" maximumValue="4.0" labelPrecision="1">
          <item value="3.1" color="#10092d" alpha="255" label="3.1 kWh/kWp/day" />
          <item value="3.2" color="#380962" alpha="255" label="3.2 kWh/kWp/day" />
          <item value="3.3" color="#5f136e" alpha="255" label="3.3 kWh/kWp/day" />
          <item value="3.4" color="#88226a" alpha="255" label="3.4 kWh/kWp/day" />
          <item value="3.5" color="#b0315b" alpha="255" label="3.5 kWh/kWp/day" />
          <item value="3.6" color="#d34743" alpha="255" label="3.6 kWh/kWp/day" />
          <item value="3.7" color="#ed6925" alpha="255" label="3.7 kWh/kWp/day" />
          <item value="3.8" color="#fb9606" alpha="255" label="3.8 kWh/kWp/day" />
          <item value="3.9" color="#fac62d" alpha="255" label="3.9 kWh/kWp/day" />
          <item value="4.0" color="#f2f27d" alpha="255" label="4.0 kWh/kWp/day" />
          <rampLegendSettings suffix=" kWh/kWp/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>