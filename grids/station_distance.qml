<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="0.0" classificationMax="200.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="0.0" maximumValue="200.0" labelPrecision="0">
          <item value="0.0" color="#00224e" alpha="255" label="0 km" />
          <item value="20.0" color="#083370" alpha="255" label="20 km" />
          <item value="40.0" color="#35456c" alpha="255" label="40 km" />
          <item value="60.0" color="#4f576c" alpha="255" label="60 km" />
          <item value="80.0" color="#666970" alpha="255" label="80 km" />
          <item value="100.0" color="#7d7c78" alpha="255" label="100 km" />
          <item value="120.0" color="#948e77" alpha="255" label="120 km" />
          <item value="140.0" color="#aea371" alpha="255" label="140 km" />
          <item value="160.0" color="#c8b866" alpha="255" label="160 km" />
          <item value="180.0" color="#e5cf52" alpha="255" label="180 km" />
          <item value="200.0" color="#fee838" alpha="255" label="200 km" />
          <rampLegendSettings suffix=" km" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>