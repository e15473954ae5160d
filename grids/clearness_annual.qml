<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.54" classificationMax="0.74">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.54" maximumValue="0.74" labelPrecision="2">
          <item value="0.54" color="#440154" alpha="255" label="0.54" />
          <item value="0.56" color="#482475" alpha="255" label="0.56" />
          <item value="0.58" color="#414487" alpha="255" label="0.58" />
          <item value="0.6" color="#355f8d" alpha="255" label="0.60" />
          <item value="0.62" color="#2a788e" alpha="255" label="0.62" />
          <item value="0.64" color="#21918c" alpha="255" label="0.64" />
          <item value="0.66" color="#22a884" alpha="255" label="0.66" />
          <item value="0.68" color="#44bf70" alpha="255" label="0.68" />
          <item value="0.7" color="#7ad151" alpha="255" label="0.70" />
          <item value="0.72" color="#bddf26" alpha="255" label="0.72" />
          <item value="0.74" color="#fde725" alpha="255" label="0.74" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>