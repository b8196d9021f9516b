<?xml version="1.0" encoding="UTF-8"?>
<!-- The one list of our file types. package.sh reads it, an element to a line, for every package. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="image/x-dds">
    <comment>DDS texture</comment>
    <glob pattern="*.dds"/>
    <magic><match type="string" offset="0" value="DDS "/></magic>
  </mime-type>
  <mime-type type="image/ktx">
    <comment>KTX texture</comment>
    <glob pattern="*.ktx"/>
    <magic><match type="string" offset="1" value="KTX 11"/></magic>
  </mime-type>
  <mime-type type="image/ktx2">
    <comment>KTX2 texture</comment>
    <glob pattern="*.ktx2"/>
    <magic><match type="string" offset="1" value="KTX 20"/></magic>
  </mime-type>
  <mime-type type="image/astc">
    <comment>ASTC texture</comment>
    <glob pattern="*.astc"/>
    <magic><match type="little32" offset="0" value="0x5CA1AB13"/></magic>
  </mime-type>
  <mime-type type="image/vnd.valve.source.texture">
    <comment>VTF texture</comment>
    <glob pattern="*.vtf"/>
    <magic><match type="little32" offset="0" value="0x00465456"/></magic>
  </mime-type>
  <mime-type type="image/x-blp">
    <comment>BLP texture</comment>
    <glob pattern="*.blp"/>
    <magic>
      <match type="string" offset="0" value="BLP1"/>
      <match type="string" offset="0" value="BLP2"/>
    </magic>
  </mime-type>
  <mime-type type="image/x-pvr">
    <comment>PVR texture</comment>
    <glob pattern="*.pvr"/>
    <magic>
      <match type="little32" offset="0" value="0x03525650"/>
      <match type="string" offset="44" value="PVR!"/>
    </magic>
  </mime-type>
  <mime-type type="image/x-pvr-ccz">
    <comment>Compressed PVR texture</comment>
    <glob pattern="*.pvr.ccz"/>
  </mime-type>
  <mime-type type="image/x-pvr-gzip">
    <comment>Compressed PVR texture</comment>
    <glob pattern="*.pvr.gz"/>
    <sub-class-of type="application/gzip"/>
  </mime-type>
  <mime-type type="image/x-pkm">
    <comment>PKM texture</comment>
    <glob pattern="*.pkm"/>
    <magic><match type="string" offset="0" value="PKM "/></magic>
  </mime-type>
  <mime-type type="image/x-basis">
    <comment>Basis Universal texture</comment>
    <glob pattern="*.basis"/>
    <magic><match type="little32" offset="0" value="0x00134273"/></magic>
  </mime-type>
  <mime-type type="application/x-texelier-recipe">
    <comment>Texelier recipe</comment>
    <sub-class-of type="text/plain"/>
    <icon name="io.texelier.app"/>
    <glob pattern="*.texelier"/>
  </mime-type>
</mime-info>
