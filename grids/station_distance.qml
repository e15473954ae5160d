<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.0" classificationMax="220.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.0" maximumValue="220.0" labelPrecision="0">
          <item value="0.0" color="#00224e" alpha="255" label="0 km" />
          <item value="20.0" color="#013271" alpha="255" label="20 km" />
          <item value="40.0" color="#2f426d" alpha="255" label="40 km" />
          <item value="60.0" color="#48526c" alpha="255" label="60 km" />
          <item value="80.0" color="#5e636f" alpha="255" label="80 km" />
          <item value="100.0" color="#727374" alpha="255" label="100 km" />
          <item value="120.0" color="#878478" alpha="255" label="120 km" />
          <item value="140.0" color="#9d9576" alpha="255" label="140 km" />
          <item value="160.0" color="#b6a96f" alpha="255" label="160 km" />
          <item value="180.0" color="#cebc63" alpha="255" label="180 km" />
          <item value="200.0" color="#e7d150" alpha="255" label="200 km" />
          <item value="220.0" color="#fee838" alpha="255" label="220 km" />
          <rampLegendSettings suffix=" km" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>