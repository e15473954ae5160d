<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="14.0" classificationMax="32.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="14.0" maximumValue="32.0" labelPrecision="0">
          <item value="14.0" color="#440154" alpha="255" label="14 °C" />
          <item value="16.0" color="#482878" alpha="255" label="16 °C" />
          <item value="18.0" color="#3e4989" alpha="255" label="18 °C" />
          <item value="20.0" color="#31688e" alpha="255" label="20 °C" />
          <item value="22.0" color="#26828e" alpha="255" label="22 °C" />
          <item value="24.0" color="#1f9e89" alpha="255" label="24 °C" />
          <item value="26.0" color="#35b779" alpha="255" label="26 °C" />
          <item value="28.0" color="#6ece58" alpha="255" label="28 °C" />
          <item value="30.0" color="#b5de2b" alpha="255" label="30 °C" />
          <item value="32.0" color="#fde725" alpha="255" label="32 °C" />
          <rampLegendSettings suffix=" °C" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>