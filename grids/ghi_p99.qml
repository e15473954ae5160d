<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="12.0" classificationMax="18.5">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="12.0" maximumValue="18.5" labelPrecision="1">
          <item value="12.0" color="#10092d" alpha="255" label="12.0 MJ/m²/day" />
          <item value="12.5" color="#290b55" alpha="255" label="12.5 MJ/m²/day" />
          <item value="13.0" color="#470b6a" alpha="255" label="13.0 MJ/m²/day" />
          <item value="13.5" color="#64156e" alpha="255" label="13.5 MJ/m²/day" />
          <item value="14.0" color="#7f1e6c" alpha="255" label="14.0 MJ/m²/day" />
          <item value="14.5" color="#9b2964" alpha="255" label="14.5 MJ/m²/day" />
          <item value="15.0" color="#b63458" alpha="255" label="15.0 MJ/m²/day" />
          <item value="15.5" color="#ce4347" alpha="255" label="15.5 MJ/m²/day" />
          <item value="16.0" color="#e35933" alpha="255" label="16.0 MJ/m²/day" />
          <item value="16.5" color="#f1731d" alpha="255" label="16.5 MJ/m²/day" />
          <item value="17.0" color="#fa9008" alpha="255" label="17.0 MJ/m²/day" />
          <item value="17.5" color="#fcb216" alpha="255" label="17.5 MJ/m²/day" />
          <item value="18.0" color="#f7d340" alpha="255" label="18.0 MJ/m²/day" />
          <item value="18.5" color="#f2f27d" alpha="255" label="18.5 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>