<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="10.0" classificationMax="23.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="10.0" maximumValue="23.0" labelPrecision="0">
          <item value="10.0" color="#10092d" alpha="255" label="10 MJ/m²/day" />
          <item value="11.0" color="#290b55" alpha="255" label="11 MJ/m²/day" />
          <item value="12.0" color="#470b6a" alpha="255" label="12 MJ/m²/day" />
          <item value="13.0" color="#64156e" alpha="255" label="13 MJ/m²/day" />
          <item value="14.0" color="#7f1e6c" alpha="255" label="14 MJ/m²/day" />
          <item value="15.0" color="#9b2964" alpha="255" label="15 MJ/m²/day" />
          <item value="16.0" color="#b63458" alpha="255" label="16 MJ/m²/day" />
          <item value="17.0" color="#ce4347" alpha="255" label="17 MJ/m²/day" />
          <item value="18.0" color="#e35933" alpha="255" label="18 MJ/m²/day" />
          <item value="19.0" color="#f1731d" alpha="255" label="19 MJ/m²/day" />
          <item value="20.0" color="#fa9008" alpha="255" label="20 MJ/m²/day" />
          <item value="21.0" color="#fcb216" alpha="255" label="21 MJ/m²/day" />
          <item value="22.0" color="#f7d340" alpha="255" label="22 MJ/m²/day" />
          <item value="23.0" color="#f2f27d" alpha="255" label="23 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>