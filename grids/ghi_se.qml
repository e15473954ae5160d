<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.25" classificationMax="1.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.25" maximumValue="1.0" labelPrecision="2">
          <item value="0.25" color="#00224e" alpha="255" label="0.25 MJ/m²/day" />
          <item value="0.3" color="#002e6c" alpha="255" label="0.30 MJ/m²/day" />
          <item value="0.35" color="#1e3a6f" alpha="255" label="0.35 MJ/m²/day" />
          <item value="0.4" color="#35456c" alpha="255" label="0.40 MJ/m²/day" />
          <item value="0.45" color="#47516c" alpha="255" label="0.45 MJ/m²/day" />
          <item value="0.5" color="#575d6d" alpha="255" label="0.50 MJ/m²/day" />
          <item value="0.55" color="#666970" alpha="255" label="0.55 MJ/m²/day" />
          <item value="0.6" color="#757575" alpha="255" label="0.60 MJ/m²/day" />
          <item value="0.65" color="#848279" alpha="255" label="0.65 MJ/m²/day" />
          <item value="0.7" color="#948e77" alpha="255" label="0.70 MJ/m²/day" />
          <item value="0.75" color="#a59c74" alpha="255" label="0.75 MJ/m²/day" />
          <item value="0.8" color="#b7a96e" alpha="255" label="0.80 MJ/m²/day" />
          <item value="0.85" color="#c8b866" alpha="255" label="0.85 MJ/m²/day" />
          <item value="0.9" color="#dbc75a" alpha="255" label="0.90 MJ/m²/day" />
          <item value="0.95" color="#eed649" alpha="255" label="0.95 MJ/m²/day" />
          <item value="1.0" color="#fee838" alpha="255" label="1.00 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>