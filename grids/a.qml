<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.14" classificationMax="0.36">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.14" maximumValue="0.36" labelPrecision="2">
          <item value="0.14" color="#440154" alpha="255" label="0.14" />
          <item value="0.16" color="#482173" alpha="255" label="0.16" />
          <item value="0.18" color="#433e85" alpha="255" label="0.18" />
          <item value="0.2" color="#38588c" alpha="255" label="0.20" />
          <item value="0.22" color="#2d708e" alpha="255" label="0.22" />
          <item value="0.24" color="#25858e" alpha="255" label="0.24" />
          <item value="0.26" color="#1e9b8a" alpha="255" label="0.26" />
          <item value="0.28" color="#2ab07f" alpha="255" label="0.28" />
          <item value="0.3" color="#52c569" alpha="255" label="0.30" />
          <item value="0.32" color="#86d549" alpha="255" label="0.32" />
          <item value="0.34" color="#c2df23" alpha="255" label="0.34" />
          <item value="0.36" color="#fde725" alpha="255" label="0.36" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>