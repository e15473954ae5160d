<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.04" classificationMax="0.2">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.04" maximumValue="0.2" labelPrecision="2">
          <item value="0.04" color="#440154" alpha="255" label="0.04" />
          <item value="0.06" color="#472d7b" alpha="255" label="0.06" />
          <item value="0.08" color="#3b528b" alpha="255" label="0.08" />
          <item value="0.1" color="#2c728e" alpha="255" label="0.10" />
          <item value="0.12" color="#21918c" alpha="255" label="0.12" />
          <item value="0.14" color="#28ae80" alpha="255" label="0.14" />
          <item value="0.16" color="#5ec962" alpha="255" label="0.16" />
          <item value="0.18" color="#addc30" alpha="255" label="0.18" />
          <item value="0.2" color="#fde725" alpha="255" label="0.20" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>