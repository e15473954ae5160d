<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="13.0" classificationMax="19.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="13.0" maximumValue="19.0" labelPrecision="1">
          <item value="13.0" color="#10092d" alpha="255" label="13.0 MJ/m²/day" />
          <item value="13.5" color="#2d0b59" alpha="255" label="13.5 MJ/m²/day" />
          <item value="14.0" color="#4c0c6b" alpha="255" label="14.0 MJ/m²/day" />
          <item value="14.5" color="#6c186e" alpha="255" label="14.5 MJ/m²/day" />
          <item value="15.0" color="#88226a" alpha="255" label="15.0 MJ/m²/day" />
          <item value="15.5" color="#a62d60" alpha="255" label="15.5 MJ/m²/day" />
          <item value="16.0" color="#c33b4f" alpha="255" label="16.0 MJ/m²/day" />
          <item value="16.5" color="#db503b" alpha="255" label="16.5 MJ/m²/day" />
          <item value="17.0" color="#ed6925" alpha="255" label="17.0 MJ/m²/day" />
          <item value="17.5" color="#f98b0b" alpha="255" label="17.5 MJ/m²/day" />
          <item value="18.0" color="#fcac11" alpha="255" label="18.0 MJ/m²/day" />
          <item value="18.5" color="#f7d13d" alpha="255" label="18.5 MJ/m²/day" />
          <item value="19.0" color="#f2f27d" alpha="255" label="19.0 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>