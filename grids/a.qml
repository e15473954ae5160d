<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.22" classificationMax="0.38">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.22" maximumValue="0.38" labelPrecision="2">
          <item value="0.22" color="#440154" alpha="255" label="0.22" />
          <item value="0.24" color="#472d7b" alpha="255" label="0.24" />
          <item value="0.26" color="#3b528b" alpha="255" label="0.26" />
          <item value="0.28" color="#2c728e" alpha="255" label="0.28" />
          <item value="0.3" color="#21918c" alpha="255" label="0.30" />
          <item value="0.32" color="#28ae80" alpha="255" label="0.32" />
          <item value="0.34" color="#5ec962" alpha="255" label="0.34" />
          <item value="0.36" color="#addc30" alpha="255" label="0.36" />
          <item value="0.38" color="#fde725" alpha="255" label="0.38" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>