<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="2.6" classificationMax="3.8">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="2.6" maximumValue="3.8" labelPrecision="1">
          <item value="2.6" color="#10092d" alpha="255" label="2.6 kWh/kWp/day" />
          <item value="2.7" color="#2d0b59" alpha="255" label="2.7 kWh/kWp/day" />
          <item value="2.8" color="#4c0c6b" alpha="255" label="2.8 kWh/kWp/day" />
          <item value="2.9" color="#6c186e" alpha="255" label="2.9 kWh/kWp/day" />
          <item value="3.0" color="#88226a" alpha="255" label="3.0 kWh/kWp/day" />
          <item value="3.1" color="#a62d60" alpha="255" label="3.1 kWh/kWp/day" />
          <item value="3.2" color="#c33b4f" alpha="255" label="3.2 kWh/kWp/day" />
          <item value="3.3" color="#db503b" alpha="255" label="3.3 kWh/kWp/day" />
          <item value="3.4" color="#ed6925" alpha="255" label="3.4 kWh/kWp/day" />
          <item value="3.5" color="#f98b0b" alpha="255" label="3.5 kWh/kWp/day" />
          <item value="3.6" color="#fcac11" alpha="255" label="3.6 kWh/kWp/day" />
          <item value="3.7" color="#f7d13d" alpha="255" label="3.7 kWh/kWp/day" />
          <item value="3.8" color="#f2f27d" alpha="255" label="3.8 kWh/kWp/day" />
          <rampLegendSettings suffix=" kWh/kWp/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>