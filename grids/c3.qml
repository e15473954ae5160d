<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.005" classificationMax="0.06">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.005" maximumValue="0.06" labelPrecision="3">
          <item value="0.005" color="#440154" alpha="255" label="0.005" />
          <item value="0.01" color="#482173" alpha="255" label="0.010" />
          <item value="0.015" color="#433e85" alpha="255" label="0.015" />
          <item value="0.02" color="#38588c" alpha="255" label="0.020" />
          <item value="0.025" color="#2d708e" alpha="255" label="0.025" />
          <item value="0.03" color="#25858e" alpha="255" label="0.030" />
          <item value="0.035" color="#1e9b8a" alpha="255" label="0.035" />
          <item value="0.04" color="#2ab07f" alpha="255" label="0.040" />
          <item value="0.045" color="#52c569" alpha="255" label="0.045" />
          <item value="0.05" color="#86d549" alpha="255" label="0.050" />
          <item value="0.055" color="#c2df23" alpha="255" label="0.055" />
          <item value="0.06" color="#fde725" alpha="255" label="0.060" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>