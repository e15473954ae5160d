<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="18.0" classificationMax="31.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="18.0" maximumValue="31.0" labelPrecision="0">
          <item value="18.0" color="#10092d" alpha="255" label="18 MJ/m²/day" />
          <item value="19.0" color="#290b55" alpha="255" label="19 MJ/m²/day" />
          <item value="20.0" color="#470b6a" alpha="255" label="20 MJ/m²/day" />
          <item value="21.0" color="#64156e" alpha="255" label="21 MJ/m²/day" />
          <item value="22.0" color="#7f1e6c" alpha="255" label="22 MJ/m²/day" />
          <item value="23.0" color="#9b2964" alpha="255" label="23 MJ/m²/day" />
          <item value="24.0" color="#b63458" alpha="255" label="24 MJ/m²/day" />
          <item value="25.0" color="#ce4347" alpha="255" label="25 MJ/m²/day" />
          <item value="26.0" color="#e35933" alpha="255" label="26 MJ/m²/day" />
          <item value="27.0" color="#f1731d" alpha="255" label="27 MJ/m²/day" />
          <item value="28.0" color="#fa9008" alpha="255" label="28 MJ/m²/day" />
          <item value="29.0" color="#fcb216" alpha="255" label="29 MJ/m²/day" />
          <item value="30.0" color="#f7d340" alpha="255" label="30 MJ/m²/day" />
          <item value="31.0" color="#f2f27d" alpha="255" label="31 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>