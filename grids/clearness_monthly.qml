<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.25" classificationMax="0.95">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.25" maximumValue="0.95" labelPrecision="2">
          <item value="0.25" color="#440154" alpha="255" label="0.25" />
          <item value="0.3" color="#481b6d" alpha="255" label="0.30" />
          <item value="0.35" color="#46327e" alpha="255" label="0.35" />
          <item value="0.4" color="#3f4788" alpha="255" label="0.40" />
          <item value="0.45" color="#365c8d" alpha="255" label="0.45" />
          <item value="0.5" color="#2e6e8e" alpha="255" label="0.50" />
          <item value="0.55" color="#277f8e" alpha="255" label="0.55" />
          <item value="0.6" color="#21918c" alpha="255" label="0.60" />
          <item value="0.65" color="#1fa187" alpha="255" label="0.65" />
          <item value="0.7" color="#2db27d" alpha="255" label="0.70" />
          <item value="0.75" color="#4ac16d" alpha="255" label="0.75" />
          <item value="0.8" color="#73d056" alpha="255" label="0.80" />
          <item value="0.85" color="#a0da39" alpha="255" label="0.85" />
          <item value="0.9" color="#d0e11c" alpha="255" label="0.90" />
          <item value="0.95" color="#fde725" alpha="255" label="0.95" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>