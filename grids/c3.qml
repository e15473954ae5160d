<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.0" classificationMax="0.16">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.0" maximumValue="0.16" labelPrecision="2">
          <item value="0.0" color="#440154" alpha="255" label="0.00" />
          <item value="0.02" color="#472d7b" alpha="255" label="0.02" />
          <item value="0.04" color="#3b528b" alpha="255" label="0.04" />
          <item value="0.06" color="#2c728e" alpha="255" label="0.06" />
          <item value="0.08" color="#21918c" alpha="255" label="0.08" />
          <item value="0.1" color="#28ae80" alpha="255" label="0.10" />
          <item value="0.12" color="#5ec962" alpha="255" label="0.12" />
          <item value="0.14" color="#addc30" alpha="255" label="0.14" />
          <item value="0.16" color="#fde725" alpha="255" label="0.16" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>