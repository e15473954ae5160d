<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0" classificationMax="360">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0" maximumValue="360" labelPrecision="0">
          <item value="0" color="#e2d9e2" alpha="255" label="0 °" />
          <item value="30" color="#b3c6ce" alpha="255" label="30 °" />
          <item value="60" color="#7ba1c2" alpha="255" label="60 °" />
          <item value="90" color="#6276ba" alpha="255" label="90 °" />
          <item value="120" color="#5e43a5" alpha="255" label="120 °" />
          <item value="150" color="#4e186f" alpha="255" label="150 °" />
          <item value="180" color="#2f1436" alpha="255" label="180 °" />
          <item value="210" color="#581647" alpha="255" label="210 °" />
          <item value="240" color="#8e2c50" alpha="255" label="240 °" />
          <item value="270" color="#b25652" alpha="255" label="270 °" />
          <item value="300" color="#c6896c" alpha="255" label="300 °" />
          <item value="330" color="#d4bcac" alpha="255" label="330 °" />
          <item value="360" color="#e2d9e2" alpha="255" label="360 °" />
          <rampLegendSettings suffix=" °" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>