<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.48" classificationMax="0.74">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.48" maximumValue="0.74" labelPrecision="2">
          <item value="0.48" color="#440154" alpha="255" label="0.48" />
          <item value="0.5" color="#481c6e" alpha="255" label="0.50" />
          <item value="0.52" color="#453581" alpha="255" label="0.52" />
          <item value="0.54" color="#3d4d8a" alpha="255" label="0.54" />
          <item value="0.56" color="#34618d" alpha="255" label="0.56" />
          <item value="0.58" color="#2b748e" alpha="255" label="0.58" />
          <item value="0.6" color="#24878e" alpha="255" label="0.60" />
          <item value="0.62" color="#1f998a" alpha="255" label="0.62" />
          <item value="0.64" color="#25ac82" alpha="255" label="0.64" />
          <item value="0.66" color="#40bd72" alpha="255" label="0.66" />
          <item value="0.68" color="#67cc5c" alpha="255" label="0.68" />
          <item value="0.7" color="#98d83e" alpha="255" label="0.70" />
          <item value="0.72" color="#cde11d" alpha="255" label="0.72" />
          <item value="0.74" color="#fde725" alpha="255" label="0.74" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>