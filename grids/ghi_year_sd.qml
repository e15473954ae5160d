<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.36" classificationMax="0.5">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.36" maximumValue="0.5" labelPrecision="2">
          <item value="0.36" color="#00224e" alpha="255" label="0.36 MJ/m²/day" />
          <item value="0.37" color="#002f6d" alpha="255" label="0.37 MJ/m²/day" />
          <item value="0.38" color="#213b6e" alpha="255" label="0.38 MJ/m²/day" />
          <item value="0.39" color="#39486c" alpha="255" label="0.39 MJ/m²/day" />
          <item value="0.4" color="#4c556c" alpha="255" label="0.40 MJ/m²/day" />
          <item value="0.41" color="#5d616e" alpha="255" label="0.41 MJ/m²/day" />
          <item value="0.42" color="#6c6e72" alpha="255" label="0.42 MJ/m²/day" />
          <item value="0.43" color="#7d7c78" alpha="255" label="0.43 MJ/m²/day" />
          <item value="0.44" color="#8e8978" alpha="255" label="0.44 MJ/m²/day" />
          <item value="0.45" color="#9f9775" alpha="255" label="0.45 MJ/m²/day" />
          <item value="0.46" color="#b1a570" alpha="255" label="0.46 MJ/m²/day" />
          <item value="0.47" color="#c5b568" alpha="255" label="0.47 MJ/m²/day" />
          <item value="0.48" color="#d9c55c" alpha="255" label="0.48 MJ/m²/day" />
          <item value="0.49" color="#edd54a" alpha="255" label="0.49 MJ/m²/day" />
          <item value="0.5" color="#fee838" alpha="255" label="0.50 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>