<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="8.0" classificationMax="9.8">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="8.0" maximumValue="9.8" labelPrecision="1">
          <item value="8.0" color="#10092d" alpha="255" label="8.0 MJ/m²/day" />
          <item value="8.2" color="#380962" alpha="255" label="8.2 MJ/m²/day" />
          <item value="8.4" color="#5f136e" alpha="255" label="8.4 MJ/m²/day" />
          <item value="8.6" color="#88226a" alpha="255" label="8.6 MJ/m²/day" />
          <item value="8.8" color="#b0315b" alpha="255" label="8.8 MJ/m²/day" />
          <item value="9.0" color="#d34743" alpha="255" label="9.0 MJ/m²/day" />
          <item value="9.2" color="#ed6925" alpha="255" label="9.2 MJ/m²/day" />
          <item value="9.4" color="#fb9606" alpha="255" label="9.4 MJ/m²/day" />
          <item value="9.6" color="#fac62d" alpha="255" label="9.6 MJ/m²/day" />
          <item value="9.8" color="#f2f27d" alpha="255" label="9.8 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>