<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.0" classificationMax="0.06">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.0" maximumValue="0.06" labelPrecision="3">
          <item value="0.0" color="#440154" alpha="255" label="0.000" />
          <item value="0.005" color="#481f70" alpha="255" label="0.005" />
          <item value="0.01" color="#443983" alpha="255" label="0.010" />
          <item value="0.015" color="#3b528b" alpha="255" label="0.015" />
          <item value="0.02" color="#31688e" alpha="255" label="0.020" />
          <item value="0.025" color="#287c8e" alpha="255" label="0.025" />
          <item value="0.03" color="#21918c" alpha="255" label="0.030" />
          <item value="0.035" color="#20a486" alpha="255" label="0.035" />
          <item value="0.04" color="#35b779" alpha="255" label="0.040" />
          <item value="0.045" color="#5ec962" alpha="255" label="0.045" />
          <item value="0.05" color="#90d743" alpha="255" label="0.050" />
          <item value="0.055" color="#c8e020" alpha="255" label="0.055" />
          <item value="0.06" color="#fde725" alpha="255" label="0.060" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>