<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.4" classificationMax="2.2">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.4" maximumValue="2.2" labelPrecision="1">
          <item value="0.4" color="#00224e" alpha="255" label="0.4 MJ/m²/day" />
          <item value="0.6" color="#123570" alpha="255" label="0.6 MJ/m²/day" />
          <item value="0.8" color="#3b496c" alpha="255" label="0.8 MJ/m²/day" />
          <item value="1.0" color="#575d6d" alpha="255" label="1.0 MJ/m²/day" />
          <item value="1.2" color="#707173" alpha="255" label="1.2 MJ/m²/day" />
          <item value="1.4" color="#8a8678" alpha="255" label="1.4 MJ/m²/day" />
          <item value="1.6" color="#a59c74" alpha="255" label="1.6 MJ/m²/day" />
          <item value="1.8" color="#c3b369" alpha="255" label="1.8 MJ/m²/day" />
          <item value="2.0" color="#e1cc55" alpha="255" label="2.0 MJ/m²/day" />
          <item value="2.2" color="#fee838" alpha="255" label="2.2 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>