<?xml version="1.0" encoding="UTF-8"?>
<!-- The model formats that shared-mime-info lacks. A file manager chooses a thumbnailer by the file's type. -->
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="model/x-fbx">
    <comment>FBX model</comment>
    <magic>
      <match type="string" value="Kaydara FBX Binary" offset="0"/>
      <match type="string" value="; FBX " offset="0:3"/>
    </magic>
    <glob pattern="*.fbx"/>
  </mime-type>
  <mime-type type="model/x-ply">
    <comment>PLY model</comment>
    <magic>
      <match type="string" value="ply\nformat " offset="0"/>
      <match type="string" value="ply\r\nformat " offset="0"/>
    </magic>
    <glob pattern="*.ply"/>
  </mime-type>
  <!-- VRML has this extension too. An avatar starts as any binary glTF does, which settles it. -->
  <mime-type type="model/x-vrm">
    <comment>VRM avatar</comment>
    <sub-class-of type="model/gltf-binary"/>
    <glob pattern="*.vrm"/>
  </mime-type>
</mime-info>
