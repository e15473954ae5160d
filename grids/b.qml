<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.29" classificationMax="0.41">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.29" maximumValue="0.41" labelPrecision="2">
          <item value="0.29" color="#440154" alpha="255" label="0.29" />
          <item value="0.3" color="#481f70" alpha="255" label="0.30" />
          <item value="0.31" color="#443983" alpha="255" label="0.31" />
          <item value="0.32" color="#3b528b" alpha="255" label="0.32" />
          <item value="0.33" color="#31688e" alpha="255" label="0.33" />
          <item value="0.34" color="#287c8e" alpha="255" label="0.34" />
          <item value="0.35" color="#21918c" alpha="255" label="0.35" />
          <item value="0.36" color="#20a486" alpha="255" label="0.36" />
          <item value="0.37" color="#35b779" alpha="255" label="0.37" />
          <item value="0.38" color="#5ec962" alpha="255" label="0.38" />
          <item value="0.39" color="#90d743" alpha="255" label="0.39" />
          <item value="0.4" color="#c8e020" alpha="255" label="0.40" />
          <item value="0.41" color="#fde725" alpha="255" label="0.41" />
          <rampLegendSettings suffix="" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>