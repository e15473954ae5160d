<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="4.0" classificationMax="22.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="4.0" maximumValue="22.0" labelPrecision="0">
          <item value="4.0" color="#440154" alpha="255" label="4 °" />
          <item value="6.0" color="#482878" alpha="255" label="6 °" />
          <item value="8.0" color="#3e4989" alpha="255" label="8 °" />
          <item value="10.0" color="#31688e" alpha="255" label="10 °" />
          <item value="12.0" color="#26828e" alpha="255" label="12 °" />
          <item value="14.0" color="#1f9e89" alpha="255" label="14 °" />
          <item value="16.0" color="#35b779" alpha="255" label="16 °" />
          <item value="18.0" color="#6ece58" alpha="255" label="18 °" />
          <item value="20.0" color="#b5de2b" alpha="255" label="20 °" />
          <item value="22.0" color="#fde725" alpha="255" label="22 °" />
          <rampLegendSettings suffix=" °" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>