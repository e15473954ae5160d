<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="14.5" classificationMax="20.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="14.5" maximumValue="20.0" labelPrecision="1">
          <item value="14.5" color="#10092d" alpha="255" label="14.5 MJ/m²/day" />
          <item value="15.0" color="#2f0a5b" alpha="255" label="15.0 MJ/m²/day" />
          <item value="15.5" color="#520e6d" alpha="255" label="15.5 MJ/m²/day" />
          <item value="16.0" color="#721a6e" alpha="255" label="16.0 MJ/m²/day" />
          <item value="16.5" color="#932667" alpha="255" label="16.5 MJ/m²/day" />
          <item value="17.0" color="#b3325a" alpha="255" label="17.0 MJ/m²/day" />
          <item value="17.5" color="#d04545" alpha="255" label="17.5 MJ/m²/day" />
          <item value="18.0" color="#e75e2e" alpha="255" label="18.0 MJ/m²/day" />
          <item value="18.5" color="#f68013" alpha="255" label="18.5 MJ/m²/day" />
          <item value="19.0" color="#fca60c" alpha="255" label="19.0 MJ/m²/day" />
          <item value="19.5" color="#f8cd37" alpha="255" label="19.5 MJ/m²/day" />
          <item value="20.0" color="#f2f27d" alpha="255" label="20.0 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>