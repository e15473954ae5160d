<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="2.0" classificationMax="4.6">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="2.0" maximumValue="4.6" labelPrecision="1">
          <item value="2.0" color="#10092d" alpha="255" label="2.0 kWh/kWp/day" />
          <item value="2.2" color="#290b55" alpha="255" label="2.2 kWh/kWp/day" />
          <item value="2.4" color="#470b6a" alpha="255" label="2.4 kWh/kWp/day" />
          <item value="2.6" color="#64156e" alpha="255" label="2.6 kWh/kWp/day" />
          <item value="2.8" color="#7f1e6c" alpha="255" label="2.8 kWh/kWp/day" />
          <item value="3.0" color="#9b2964" alpha="255" label="3.0 kWh/kWp/day" />
          <item value="3.2" color="#b63458" alpha="255" label="3.2 kWh/kWp/day" />
          <item value="3.4" color="#ce4347" alpha="255" label="3.4 kWh/kWp/day" />
          <item value="3.6" color="#e35933" alpha="255" label="3.6 kWh/kWp/day" />
          <item value="3.8" color="#f1731d" alpha="255" label="3.8 kWh/kWp/day" />
          <item value="4.0" color="#fa9008" alpha="255" label="4.0 kWh/kWp/day" />
          <item value="4.2" color="#fcb216" alpha="255" label="4.2 kWh/kWp/day" />
          <item value="4.4" color="#f7d340" alpha="255" label="4.4 kWh/kWp/day" />
          <item value="4.6" color="#f2f27d" alpha="255" label="4.6 kWh/kWp/day" />
          <rampLegendSettings suffix=" kWh/kWp/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>