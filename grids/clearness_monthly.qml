<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.35" classificationMax="0.9">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.35" maximumValue="0.9" labelPrecision="2">
          <item value="0.35" color="#440154" alpha="255" label="0.35" />
          <item value="0.4" color="#482173" alpha="255" label="0.40" />
          <item value="0.45" color="#433e85" alpha="255" label="0.45" />
          <item value="0.5" color="#38588c" alpha="255" label="0.50" />
          <item value="0.55" color="#2d708e" alpha="255" label="0.55" />
          <item value="0.6" color="#25858e" alpha="255" label="0.60" />
          <item value="0.65" color="#1e9b8a" alpha="255" label="0.65" />
          <item value="0.7" color="#2ab07f" alpha="255" label="0.70" />
          <item value="0.75" color="#52c569" alpha="255" label="0.75" />
          <item value="0.8" color="#86d549" alpha="255" label="0.80" />
          <item value="0.85" color="#c2df23" alpha="255" label="0.85" />
          <item value="0.9" color="#fde725" alpha="255" label="0.90" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>