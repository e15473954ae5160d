<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.2" classificationMax="1.1">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.2" maximumValue="1.1" labelPrecision="1">
          <item value="0.2" color="#00224e" alpha="255" label="0.2 MJ/m²/day" />
          <item value="0.3" color="#123570" alpha="255" label="0.3 MJ/m²/day" />
          <item value="0.4" color="#3b496c" alpha="255" label="0.4 MJ/m²/day" />
          <item value="0.5" color="#575d6d" alpha="255" label="0.5 MJ/m²/day" />
          <item value="0.6" color="#707173" alpha="255" label="0.6 MJ/m²/day" />
          <item value="0.7" color="#8a8678" alpha="255" label="0.7 MJ/m²/day" />
          <item value="0.8" color="#a59c74" alpha="255" label="0.8 MJ/m²/day" />
          <item value="0.9" color="#c3b369" alpha="255" label="0.9 MJ/m²/day" />
          <item value="1.0" color="#e1cc55" alpha="255" label="1.0 MJ/m²/day" />
          <item value="1.1" color="#fee838" alpha="255" label="1.1 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>