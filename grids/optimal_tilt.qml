<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="2.0" classificationMax="24.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="2.0" maximumValue="24.0" labelPrecision="0">
          <item value="2.0" color="#440154" alpha="255" label="2 °" />
          <item value="4.0" color="#482173" alpha="255" label="4 °" />
          <item value="6.0" color="#433e85" alpha="255" label="6 °" />
          <item value="8.0" color="#38588c" alpha="255" label="8 °" />
          <item value="10.0" color="#2d708e" alpha="255" label="10 °" />
          <item value="12.0" color="#25858e" alpha="255" label="12 °" />
          <item value="14.0" color="#1e9b8a" alpha="255" label="14 °" />
          <item value="16.0" color="#2ab07f" alpha="255" label="16 °" />
          <item value="18.0" color="#52c569" alpha="255" label="18 °" />
          <item value="20.0" color="#86d549" alpha="255" label="20 °" />
          <item value="22.0" color="#c2df23" alpha="255" label="22 °" />
          <item value="24.0" color="#fde725" alpha="255" label="24 °" />
          <rampLegendSettings suffix=" °" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>