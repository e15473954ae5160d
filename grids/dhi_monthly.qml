<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="5.0" classificationMax="11.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="5.0" maximumValue="11.0" labelPrecision="1">
          <item value="5.0" color="#10092d" alpha="255" label="5.0 MJ/m²/day" />
          <item value="5.5" color="#2d0b59" alpha="255" label="5.5 MJ/m²/day" />
          <item value="6.0" color="#4c0c6b" alpha="255" label="6.0 MJ/m²/day" />
          <item value="6.5" color="#6c186e" alpha="255" label="6.5 MJ/m²/day" />
          <item value="7.0" color="#88226a" alpha="255" label="7.0 MJ/m²/day" />
          <item value="7.5" color="#a62d60" alpha="255" label="7.5 MJ/m²/day" />
          <item value="8.0" color="#c33b4f" alpha="255" label="8.0 MJ/m²/day" />
          <item value="8.5" color="#db503b" alpha="255" label="8.5 MJ/m²/day" />
          <item value="9.0" color="#ed6925" alpha="255" label="9.0 MJ/m²/day" />
          <item value="9.5" color="#f98b0b" alpha="255" label="9.5 MJ/m²/day" />
          <item value="10.0" color="#fcac11" alpha="255" label="10.0 MJ/m²/day" />
          <item value="10.5" color="#f7d13d" alpha="255" label="10.5 MJ/m²/day" />
          <item value="11.0" color="#f2f27d" alpha="255" label="11.0 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>