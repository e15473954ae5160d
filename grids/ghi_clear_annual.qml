<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="25.6" classificationMax="27.4">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="25.6" maximumValue="27.4" labelPrecision="1">
          <item value="25.6" color="#10092d" alpha="255" label="25.6 MJ/m²/day" />
          <item value="25.8" color="#380962" alpha="255" label="25.8 MJ/m²/day" />
          <item value="26.0" color="#5f136e" alpha="255" label="26.0 MJ/m²/day" />
          <item value="26.2" color="#88226a" alpha="255" label="26.2 MJ/m²/day" />
          <item value="26.4" color="#b0315b" alpha="255" label="26.4 MJ/m²/day" />
          <item value="26.6" color="#d34743" alpha="255" label="26.6 MJ/m²/day" />
          <item value="26.8" color="#ed6925" alpha="255" label="26.8 MJ/m²/day" />
          <item value="27.0" color="#fb9606" alpha="255" label="27.0 MJ/m²/day" />
          <item value="27.2" color="#fac62d" alpha="255" label="27.2 MJ/m²/day" />
          <item value="27.4" color="#f2f27d" alpha="255" label="27.4 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>