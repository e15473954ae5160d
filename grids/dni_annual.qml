<!DOCTYPE qgis PUBLIC 'http://mrcc.com/qgis.dtd' 'SYSTEM'>
<qgis version="3.22.0" styleCategories="Symbology" author="siamsun-style">
  <pipe>
    <rasterrenderer type="singlebandpseudocolor" band="1" opacity="1" alphaBand="-1" classificationMin="7.5" classificationMax="15.0">
      <rastershader>
        <colorrampshader colorRampType="INTERPOLATED" classificationMode="2" clip="0" minimumValue="7.5" maximumValue="15.0" labelPrecision="1">
          <item value="7.5" color="#10092d" alpha="255" label="7.5 MJ/m²/day" />
          <item value="8.0" color="#260c51" alpha="255" label="8.0 MJ/m²/day" />
          <item value="8.5" color="#400a67" alpha="255" label="8.5 MJ/m²/day" />
          <item value="9.0" color="#59106e" alpha="255" label="9.0 MJ/m²/day" />
          <item value="9.5" color="#71196e" alpha="255" label="9.5 MJ/m²/day" />
          <item value="10.0" color="#88226a" alpha="255" label="10.0 MJ/m²/day" />
          <item value="10.5" color="#a02a63" alpha="255" label="10.5 MJ/m²/day" />
          <item value="11.0" color="#b73557" alpha="255" label="11.0 MJ/m²/day" />
          <item value="11.5" color="#cc4248" alpha="255" label="11.5 MJ/m²/day" />
          <item value="12.0" color="#df5337" alpha="255" label="12.0 MJ/m²/day" />
          <item value="12.5" color="#ed6925" alpha="255" label="12.5 MJ/m²/day" />
          <item value="13.0" color="#f78212" alpha="255" label="13.0 MJ/m²/day" />
          <item value="13.5" color="#fb9d07" alpha="255" label="13.5 MJ/m²/day" />
          <item value="14.0" color="#fbba1f" alpha="255" label="14.0 MJ/m²/day" />
          <item value="14.5" color="#f6d746" alpha="255" label="14.5 MJ/m²/day" />
          <item value="15.0" color="#f2f27d" alpha="255" label="15.0 MJ/m²/day" />
          <rampLegendSettings suffix=" MJ/m²/day" useContinuousLegend="0" orientation="2" direction="0" />
        </colorrampshader>
      </rastershader>
    </rasterrenderer>
  </pipe>
</qgis>