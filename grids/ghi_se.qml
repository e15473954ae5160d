<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.8" classificationMax="1.3">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.8" maximumValue="1.3" labelPrecision="2">
          <item value="0.8" color="#00224e" alpha="255" label="0.80 MJ/m²/day" />
          <item value="0.85" color="#083370" alpha="255" label="0.85 MJ/m²/day" />
          <item value="0.9" color="#35456c" alpha="255" label="0.90 MJ/m²/day" />
          <item value="0.95" color="#4f576c" alpha="255" label="0.95 MJ/m²/day" />
          <item value="1.0" color="#666970" alpha="255" label="1.00 MJ/m²/day" />
          <item value="1.05" color="#7d7c78" alpha="255" label="1.05 MJ/m²/day" />
          <item value="1.1" color="#948e77" alpha="255" label="1.10 MJ/m²/day" />
          <item value="1.15" color="#aea371" alpha="255" label="1.15 MJ/m²/day" />
          <item value="1.2" color="#c8b866" alpha="255" label="1.20 MJ/m²/day" />
          <item value="1.25" color="#e5cf52" alpha="255" label="1.25 MJ/m²/day" />
          <item value="1.3" color="#fee838" alpha="255" label="1.30 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>