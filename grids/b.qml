<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.28" classificationMax="0.39">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.28" maximumValue="0.39" labelPrecision="2">
          <item value="0.28" color="#440154" alpha="255" label="0.28" />
          <item value="0.29" color="#482173" alpha="255" label="0.29" />
          <item value="0.3" color="#433e85" alpha="255" label="0.30" />
          <item value="0.31" color="#38588c" alpha="255" label="0.31" />
          <item value="0.32" color="#2d708e" alpha="255" label="0.32" />
          <item value="0.33" color="#25858e" alpha="255" label="0.33" />
          <item value="0.34" color="#1e9b8a" alpha="255" label="0.34" />
          <item value="0.35" color="#2ab07f" alpha="255" label="0.35" />
          <item value="0.36" color="#52c569" alpha="255" label="0.36" />
          <item value="0.37" color="#86d549" alpha="255" label="0.37" />
          <item value="0.38" color="#c2df23" alpha="255" label="0.38" />
          <item value="0.39" color="#fde725" alpha="255" label="0.39" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>