<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>io.texelier.app</id>
  <name>Texelier</name>
  <summary>Create, preview and edit GPU textures</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <description>
    <p>
      Texelier is a viewer and editor for GPU textures. Open a game's DDS, KTX, VTF, BLP and PVR files,
      see every mip level, cube
      face and volume slice as the GPU will, change any one of them, and save without touching another byte.
    </p>
    <p>Its commands convert, assemble, compare and check textures, and give file managers their thumbnails.</p>
  </description>
  <launchable type="desktop-id">io.texelier.app.desktop</launchable>
  <provides>
    <binary>texelier</binary>
    @MEDIA_TYPES@
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="@VERSION@" date="@DATE@"/>
  </releases>
</component>
