<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="7.0" classificationMax="16.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="7.0" maximumValue="16.0" labelPrecision="0">
          <item value="7.0" color="#10092d" alpha="255" label="7 MJ/m²/day" />
          <item value="8.0" color="#380962" alpha="255" label="8 MJ/m²/day" />
          <item value="9.0" color="#5f136e" alpha="255" label="9 MJ/m²/day" />
          <item value="10.0" color="#88226a" alpha="255" label="10 MJ/m²/day" />
          <item value="11.0" color="#b0315b" alpha="255" label="11 MJ/m²/day" />
          <item value="12.0" color="#d34743" alpha="255" label="12 MJ/m²/day" />
          <item value="13.0" color="#ed6925" alpha="255" label="13 MJ/m²/day" />
          <item value="14.0" color="#fb9606" alpha="255" label="14 MJ/m²/day" />
          <item value="15.0" color="#fac62d" alpha="255" label="15 MJ/m²/day" />
          <item value="16.0" color="#f2f27d" alpha="255" label="16 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>