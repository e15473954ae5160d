<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="18.0" classificationMax="30.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="18.0" maximumValue="30.0" labelPrecision="0">
          <item value="18.0" color="#440154" alpha="255" label="18 °C" />
          <item value="19.0" color="#481f70" alpha="255" label="19 °C" />
          <item value="20.0" color="#443983" alpha="255" label="20 °C" />
          <item value="21.0" color="#3b528b" alpha="255" label="21 °C" />
          <item value="22.0" color="#31688e" alpha="255" label="22 °C" />
          <item value="23.0" color="#287c8e" alpha="255" label="23 °C" />
          <item value="24.0" color="#21918c" alpha="255" label="24 °C" />
          <item value="25.0" color="#20a486" alpha="255" label="25 °C" />
          <item value="26.0" color="#35b779" alpha="255" label="26 °C" />
          <item value="27.0" color="#5ec962" alpha="255" label="27 °C" />
          <item value="28.0" color="#90d743" alpha="255" label="28 °C" />
          <item value="29.0" color="#c8e020" alpha="255" label="29 °C" />
          <item value="30.0" color="#fde725" alpha="255" label="30 °C" />
          <rampLegendSettings suffix=" °C" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>