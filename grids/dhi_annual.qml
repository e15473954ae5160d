<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="8.5" classificationMax="9.8">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="8.5" maximumValue="9.8" labelPrecision="1">
          <item value="8.5" color="#10092d" alpha="255" label="8.5 MJ/m²/day" />
          <item value="8.6" color="#290b55" alpha="255" label="8.6 MJ/m²/day" />
          <item value="8.7" color="#470b6a" alpha="255" label="8.7 MJ/m²/day" />
          <item value="8.8" color="#64156e" alpha="255" label="8.8 MJ/m²/day" />
          <item value="8.9" color="#7f1e6c" alpha="255" label="8.9 MJ/m²/day" />
          <item value="9.0" color="#9b2964" alpha="255" label="9.0 MJ/m²/day" />
          <item value="9.1" color="#b63458" alpha="255" label="9.1 MJ/m²/day" />
          <item value="9.2" color="#ce4347" alpha="255" label="9.2 MJ/m²/day" />
          <item value="9.3" color="#e35933" alpha="255" label="9.3 MJ/m²/day" />
          <item value="9.4" color="#f1731d" alpha="255" label="9.4 MJ/m²/day" />
          <item value="9.5" color="#fa9008" alpha="255" label="9.5 MJ/m²/day" />
          <item value="9.6" color="#fcb216" alpha="255" label="9.6 MJ/m²/day" />
          <item value="9.7" color="#f7d340" alpha="255" label="9.7 MJ/m²/day" />
          <item value="9.8" color="#f2f27d" alpha="255" label="9.8 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>