<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.04" classificationMax="0.19">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.04" maximumValue="0.19" labelPrecision="2">
          <item value="0.04" color="#440154" alpha="255" label="0.04" />
          <item value="0.05" color="#481a6c" alpha="255" label="0.05" />
          <item value="0.06" color="#472f7d" alpha="255" label="0.06" />
          <item value="0.07" color="#414487" alpha="255" label="0.07" />
          <item value="0.08" color="#39568c" alpha="255" label="0.08" />
          <item value="0.09" color="#31688e" alpha="255" label="0.09" />
          <item value="0.1" color="#2a788e" alpha="255" label="0.10" />
          <item value="0.11" color="#23888e" alpha="255" label="0.11" />
          <item value="0.12" color="#1f988b" alpha="255" label="0.12" />
          <item value="0.13" color="#22a884" alpha="255" label="0.13" />
          <item value="0.14" color="#35b779" alpha="255" label="0.14" />
          <item value="0.15" color="#54c568" alpha="255" label="0.15" />
          <item value="0.16" color="#7ad151" alpha="255" label="0.16" />
          <item value="0.17" color="#a5db36" alpha="255" label="0.17" />
          <item value="0.18" color="#d2e21b" alpha="255" label="0.18" />
          <item value="0.19" color="#fde725" alpha="255" label="0.19" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>