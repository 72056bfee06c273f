// FBX: the syntax, meshes, nodes and materials.
#include "celrast/error.h"
#include "fbx_file.h"

namespace celrast::test {
namespace {

FbxRecord layer_element(const std::string& kind, const std::string& mapping, const std::string& reference,
                        FbxRecords arrays) {
  arrays.push_back({"MappingInformationType", {mapping}});
  arrays.push_back({"ReferenceInformationType", {reference}});
  return {"LayerElement" + kind, {0}, std::move(arrays)};
}

/// Two triangles that meet at a right angle along the X axis: one faces +Z and the other +Y.
int add_fold(FbxFile& file, int owner, FbxRecords layers) {
  layers.push_back({"Vertices", {Doubles{0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1}}});
  layers.push_back({"PolygonVertexIndex", {Ints{0, 1, ~2, 1, 0, ~3}}});
  return file.connect(file.add("Geometry", "", "Mesh", {}, std::move(layers)), owner);
}

/// Turns a point about one axis, with the C library's functions.
Double3 turned_about(Double3 p, char axis, double degrees) {
  double& u = axis == 'x' ? p.y : (axis == 'y' ? p.z : p.x);
  double& v = axis == 'x' ? p.z : (axis == 'y' ? p.x : p.y);
  const double angle = degrees * std::acos(-1.0) / 180;
  std::tie(u, v) = std::pair(u * std::cos(angle) - v * std::sin(angle), u * std::sin(angle) + v * std::cos(angle));
  return p;
}

/// A file of one triangle with one material.
struct FbxMaterialFile : FbxFile {
  explicit FbxMaterialFile(FbxRecords properties, FbxRecords layers = {}) {
    const int owner = node("a");
    triangle(owner, std::move(layers));
    material = connect(add("Material", "paint", "", std::move(properties)), owner);
  }
  int embed(const std::string& slot, const std::vector<std::uint8_t>& bgra, FbxRecords properties = {}) {
    const int texture = connect(add("Texture", slot, "", std::move(properties)), material, slot);
    connect(add("Video", slot, "Clip", {}, {{"Content", {FbxContent{tga(bgra)}}}}), texture);
    return texture;
  }
  int material = 0;
};

}  // namespace

TEST_CASE("FBX is read alike as text and in both binary forms") {
  const FbxSyntax syntax = GENERATE(FbxSyntax::kText, FbxSyntax::kBinary32, FbxSyntax::kBinary64Deflated);
  FbxMaterialFile file({});
  file.embed("DiffuseColor", {1, 2, 3, 255});
  const int owner = file.node("L shape", {property("Lcl Translation", {0.0, 0.0, 2.5})});
  file.connect(file.add("Geometry", "", "Mesh", {},
                        {{"Vertices", {Doubles{2, 0, 0, 2, 1, 0, 1, 1, 0, 1, 2, 0, 0, 2, 0, 0, 0, 0}}},
                         {"PolygonVertexIndex", {Ints{0, 1, 2, 3, 4, ~5}}}}),
               owner);
  const Loaded loaded = file.load({.hide{"a"}}, syntax);
  CHECK(loaded.info.format == "FBX");
  CHECK(loaded.info.nodes.at(1).name == "L shape");
  CHECK(loaded.map().picture->rgba8 == std::vector<std::uint8_t>{3, 2, 1, 255});
  CHECK(loaded.corner(0).z == 2.5);
  REQUIRE(loaded.mesh().indices.size() == 12);
  CHECK(length(loaded.area(0)) + length(loaded.area(1)) + length(loaded.area(2)) + length(loaded.area(3)) == 3);
}

TEST_CASE("FBX text may be UTF-16 with CRLF, and needs no extension") {
  std::string wide = "\xFF\xFE";
  for (const char letter : FbxMaterialFile({}).bytes(FbxSyntax::kText)) {
    wide += letter == '\n' ? std::string("\r\0\n\0", 4) : std::string{letter, '\0'};
  }
  CHECK(load_text("a.FBX", wide).info.triangles == 1);
  CHECK(load_text("download", FbxMaterialFile({}).bytes(FbxSyntax::kBinary32)).info.triangles == 1);
}

TEST_CASE("FBX text may have a byte-order mark, and keywords in any case") {
  const Loaded loaded =
      load_text("download",
                "\xEF\xBB\xBF; FBX 7.4.0\r\n"
                "DEFINITIONS: { objecttype: \"model\" { propertytemplate: \"\" { properties70: {\r\n"
                "  p: \"Lcl Translation\", \"\", \"\", \"\", 0, 0, 700 } } } }\r\n"
                "OBJECTS: { MODEL: 1, \"Model::Tête\", \"mesh\" { }\r\n"
                "  geometry: 2, \"\", \"MESH\" { VERTICES: *9 { A: 0,0,0,1,0,0,0,1,0 }\r\n"
                "  polygonvertexindex: *3 { a: 0,1,-3 }\r\n"
                "  LAYERELEMENTUV: 0 { mappinginformationtype: \"ALLSAME\" uv: *2 { a: 0.25,0 } } } }\r\n"
                "connections: { c: \"oo\", 2, 1 }\r\n");
  CHECK(loaded.info.nodes.at(0).name == "Tête");
  CHECK(loaded.corner(0) == Near(0, 0, 7));
  CHECK(loaded.mesh().uvs.at(2).x == 0.25F);
}

TEST_CASE("FBX layer elements have every mapping and reference mode") {
  // Each mode is asked for the value of the fifth corner: that of control point 0 in the second polygon.
  const auto [mapping, count, place] = GENERATE(table<std::string, int, int>({{"ByPolygonVertex", 6, 4},
                                                                              {"ByVertice", 4, 0},
                                                                              {"ByControlPoint", 4, 0},
                                                                              {"ByPolygon", 2, 1},
                                                                              {"AllSame", 1, 0}}));
  const bool indexed = GENERATE(false, true);
  const auto element = [&, mode = mapping, n = count, wanted = place](
                           const std::string& kind, const std::string& values, const std::string& indices,
                           const Doubles& special) {
    Doubles numbers(n * special.size(), 0.5);
    Ints reversed(n);
    std::iota(reversed.rbegin(), reversed.rend(), 0);
    std::ranges::copy(special, &numbers[special.size() * (indexed ? reversed[wanted] : wanted)]);
    return layer_element(kind, mode, indexed ? "IndexToDirect" : "Direct",
                         {{values, {numbers}}, {indices, {reversed}}});
  };
  FbxFile file;
  add_fold(file, file.node("a"),
           {element("Normal", "Normals", "NormalsIndex", {0, 0.6, 0.8}), element("UV", "UV", "UVIndex", {0.25, 0.75}),
            element("Color", "Colors", "ColorIndex", {1, 0, 0.5, 1})});
  const Loaded loaded = file.load();
  REQUIRE(loaded.corner(4) == Near(0, 0, 0));
  CHECK(loaded.at_corner(&Mesh::normals, 4) == Near(0, 0.6, 0.8));
  CHECK(loaded.at_corner(&Mesh::uvs, 4) == Near(0.25, 0.75, 0.25));
  CHECK(loaded.at_corner(&Mesh::colors, 4) == Near({1, 0, 0.214}, 1e-3));
  CHECK(loaded.warnings().empty());
}

TEST_CASE("an FBX mesh with no normals follows its smoothing") {
  const auto [mapping, values, smooth] = GENERATE(table<std::string, Ints, bool>({{"ByPolygon", {3, 6}, true},
                                                                                  {"ByPolygon", {1, 2}, false},
                                                                                  {"ByEdge", {1, 0, 0, 0, 0}, true},
                                                                                  {"ByEdge", {0, 1, 1, 1, 1}, false}}));
  FbxFile file;
  add_fold(
      file, file.node("a"),
      {layer_element("Smoothing", mapping, "Direct", {{"Smoothing", {values}}}), {"Edges", {Ints{3, 1, 2, 4, 5}}}});
  CHECK(file.load().at_corner(&Mesh::normals, 0) == (smooth ? Near(0, std::sqrt(0.5), std::sqrt(0.5)) : Near(0, 0, 1)));
}

TEST_CASE("FBX instances share a mesh unless their materials differ") {
  FbxFile file;
  const int red = file.add("Material", "red", "");
  const int blue = file.add("Material", "blue", "");
  const std::array nodes{file.node("a"), file.node("b"), file.node("c")};
  const int mesh = add_fold(file, nodes[0],
                            {layer_element("Material", "ByPolygon", "IndexToDirect", {{"Materials", {Ints{1, 0}}}})});
  for (const int node : nodes) {
    file.connect(node == nodes[2] ? blue : red, node);
    file.connect(node == nodes[2] ? red : blue, node);
  }
  file.connect(file.connect(mesh, nodes[1]), nodes[2]);
  const Loaded loaded = file.load();
  CHECK(&loaded.mesh(0) == &loaded.mesh(1));
  CHECK(loaded.posed.materials.at(loaded.mesh(0).parts.at(0).material).name == "blue");
  CHECK(loaded.corner(2, 0) == Near(0, 1, 0));
  CHECK(loaded.corner(2, 2) == Near(0, 0, 1));
}

TEST_CASE("FBX nodes are hidden by visibility, display layers and levels of detail") {
  FbxFile file;
  const auto shape = [&](double x, int parent, FbxRecords properties = {}) {
    properties.push_back(property("GeometricTranslation", {x, 0.0, 0.0}));
    const int node = file.node("n", std::move(properties), parent);
    file.triangle(node);
    return node;
  };
  const int hidden = shape(1, 0, {property("Visibility", {0.0})});
  shape(2, hidden);
  shape(3, hidden, {property("Visibility Inheritance", {0})});
  file.connect(shape(4, 0), file.add("CollectionExclusive", "", "DisplayLayer", {property("Show", {0})}));
  const int group = file.connect(file.add("Model", "levels", "LodGroup"), 0);
  shape(5, group);
  shape(6, group);
  const Loaded loaded = file.load();
  REQUIRE(loaded.posed.instances.size() == 2);
  CHECK(loaded.corner(1, 0).x == 3);
  CHECK(loaded.corner(1, 1).x == 5);
}

TEST_CASE("an FBX transform has pivots, offsets, three rotations and a geometric part") {
  const auto [order, axes] =
      GENERATE(table<int, std::string>({{0, "xyz"}, {1, "xzy"}, {2, "yzx"}, {3, "yxz"}, {4, "zxy"}, {5, "zyx"}}));
  FbxFile file;
  const int node =
      file.node("a", {property("Lcl Translation", {1.0, 2.0, 3.0}), property("Lcl Rotation", {20.0, 30.0, 40.0}),
                      property("Lcl Scaling", {2.0, 3.0, 4.0}), property("RotationActive", {1}),
                      property("RotationOrder", {order}), property("PreRotation", {50.0, 60.0, 0.0}),
                      property("PostRotation", {0.0, 70.0, 80.0}), property("RotationOffset", {0.1, 0.2, 0.3}),
                      property("RotationPivot", {0.4, 0.5, 0.6}), property("ScalingOffset", {0.7, 0.8, 0.9}),
                      property("ScalingPivot", {1.1, 1.2, 1.3}), property("GeometricTranslation", {0.0, 0.0, 5.0}),
                      property("GeometricRotation", {0.0, 0.0, 90.0}), property("GeometricScaling", {2.0, 1.0, 1.0})});
  file.triangle(node);
  file.triangle(file.node("child", {property("InheritType", {1})}, node));
  // The SDK's formula, applied to a point a factor at a time.
  const auto expected = [&axes = axes](Double3 p) {
    p = p - Double3{1.1, 1.2, 1.3};
    p = Double3{2 * p.x, 3 * p.y, 4 * p.z} + Double3{1.1, 1.2, 1.3} + Double3{0.7, 0.8, 0.9} - Double3{0.4, 0.5, 0.6};
    p = turned_about(turned_about(p, 'z', -80), 'y', -70);
    for (const char axis : axes) {
      p = turned_about(p, axis, 20 + 10 * (axis - 'x'));
    }
    p = turned_about(turned_about(p, 'x', 50), 'y', 60);
    return Near(p + Double3{0.4, 0.5, 0.6} + Double3{0.1, 0.2, 0.3} + Double3{1, 2, 3}, 1e-9);
  };
  const Loaded loaded = file.load();
  CHECK(loaded.corner(0, 0) == expected({0, 2, 5}));
  CHECK(loaded.corner(0, 1) == expected({1, 0, 0}));
}

TEST_CASE("FBX inherit modes") {
  // The parent stretches X threefold. The child is at x = 1, and turns its own X to Y and its Y to -X.
  const auto [mode, x_corner, y_corner] = GENERATE(
      table<int, Double3, Double3>({{0, {3, 3, 0}, {2, 0, 0}}, {1, {3, 1, 0}, {0, 0, 0}}, {2, {3, 1, 0}, {2, 0, 0}}}));
  FbxFile file;
  file.triangle(file.node("child",
                          {property("InheritType", {mode}), property("Lcl Translation", {1.0, 0.0, 0.0}),
                           property("Lcl Rotation", {0.0, 0.0, 90.0})},
                          file.node("parent", {property("Lcl Scaling", {3.0, 1.0, 1.0})})));
  const Loaded loaded = file.load();
  CHECK(loaded.corner(0) == Near(x_corner, 1e-9));
  CHECK(loaded.corner(1) == Near(y_corner, 1e-9));
}

TEST_CASE("a Maya joint undoes its parent's scale, but not the shear from its grandparent's") {
  FbxFile file;
  const int top = file.node("top", {property("Lcl Scaling", {3.0, 1.0, 1.0})});
  const int parent = file.node("parent", {property("InheritType", {1}), property("Lcl Scaling", {5.0, 7.0, 1.0})}, top);
  file.triangle(file.node("joint", {property("InheritType", {2}), property("Lcl Rotation", {0.0, 0.0, 90.0})}, parent));
  CHECK(file.load().corner(0) == Near(0, 1, 0));
  CHECK(file.load().corner(1) == Near(-3, 0, 0));
}

TEST_CASE("FBX axes become +Y up, units become metres, and templates give defaults") {
  FbxFile file;
  file.settings = {property("UpAxis", {2}), property("FrontAxis", {1}), property("FrontAxisSign", {-1}),
                   property("UnitScaleFactor", {2.54})};
  const FbxRecord defaults{"Properties70", {}, {property("Lcl Scaling", {10.0, 10.0, 10.0})}};
  file.definitions = {{"ObjectType", {"Model"}, {{"PropertyTemplate", {"FbxNode"}, {defaults}}}}};
  file.triangle(file.node("a"));
  const Loaded loaded = file.load();
  CHECK(loaded.corner(0) == Near(0.254, 0, 0));
  CHECK(loaded.corner(1) == Near(0, 0, -0.254));
  CHECK(loaded.corner(2) == Near(0, 0.254, 0));
}

TEST_CASE("FBX materials of each program give colour, opacity and emission") {
  const auto of = [](const std::string& color, const std::string& emission, FbxRecords others) {
    others.push_back(property(color, {1.0, 0.0, 0.214}));
    others.push_back(property(emission, {0.0, 0.428, 0.0}));
    return others;
  };
  const FbxRecords properties = GENERATE_COPY(
      of("DiffuseColor", "EmissiveColor", {property("EmissiveFactor", {0.5}), property("Opacity", {0.25})}),
      of("DiffuseColor", "EmissiveColor",
         {property("EmissiveFactor", {0.5}), property("TransparencyFactor", {1.0}),
          property("TransparentColor", {0.75, 0.75, 0.75})}),
      of("Maya|base_color", "Maya|emissive",
         {property("Maya|emissive_intensity", {0.5}), property("Maya|opacity", {0.25})}),
      of("Maya|baseColor", "Maya|emissionColor",
         {property("Maya|emission", {0.5}), property("Maya|transmission", {1.0})}),
      of("3dsMax|Parameters|base_color", "3dsMax|Parameters|emit_color",
         {property("3dsMax|Parameters|emission", {0.5}), property("3dsMax|Parameters|transparency", {1.0})}));
  const Loaded loaded = FbxMaterialFile(properties).load();
  CHECK(loaded.color() == Near({1, 0, 0.5}, 1e-3));
  CHECK(loaded.color("emission") == Near({0, 0.5, 0}, 1e-3));
  CHECK(std::get<double>(loaded.key<Value::List>("color").at(3).data) == 0.25);
  CHECK(loaded.key<std::string>("alpha_mode") == "blend");
}

TEST_CASE("an FBX colour is as a picker shows it, unless its program writes linear ones") {
  FbxMaterialFile file({property("DiffuseColor", {1.0, 0.0, 0.5})});
  file.creator = "SketchUp";
  CHECK(file.load().color() == Near(1, 0, 0.5));
  file.creator = "Maya";
  CHECK(file.load().color() == Near({1, 0, 0.7354}, 1e-3));
}

TEST_CASE("FBX maps") {
  const auto uv_set = [](const std::string& name, double u) {
    return layer_element("UV", "AllSame", "Direct", {{"Name", {name}}, {"UV", {Doubles{u, 0}}}});
  };
  FbxMaterialFile file({property("DiffuseColor", {0.0, 0.0, 0.0}), property("Maya|use_normal_map", {0.0})},
                       {uv_set("first", 0.1), uv_set("second", 0.2), uv_set("third", 0.3)});
  SECTION("replace values, and name their uv sets") {
    file.embed("3dsMax|main|base_color_map", {0, 0, 9, 255, 0, 0, 9, 255},
               {property("UVSet", {"third"}), property("WrapModeV", {1}), property("Scaling", {2.0, 3.0, 1.0}),
                property("Translation", {0.5, 0.25, 0.0})});
    file.embed("TransparentColor", {0, 0, 0, 255, 255, 255, 255, 255}, {property("UVSet", {"third"})});
    file.embed("EmissiveColor", {5, 5, 5, 255}, {property("UVSet", {"second"})});
    const Loaded loaded = file.load();
    CHECK(loaded.color() == Near(1, 1, 1));
    CHECK(loaded.color("emission") == Near(1, 1, 1));
    CHECK(loaded.map().picture->rgba8 == std::vector<std::uint8_t>{9, 0, 0, 0, 9, 0, 0, 255});
    CHECK(loaded.key<std::string>("alpha_mode") == "mask");
    CHECK(loaded.map().wrap_v == Wrap::kClamp);
    CHECK(loaded.map().placement.transform == std::array<float, 6>{2, 0, 0.5, 0, 3, 0.25});
    CHECK(loaded.map("emission_map").placement.uv_set == 1);
    CHECK(loaded.at_corner(&Mesh::uvs, 0) == Near(0.3, 0, 0.2));
  }
  SECTION("a bump slot is used only if it holds normals, and a slot that is off never") {
    const bool normals = GENERATE(false, true);
    file.embed("Maya|TEX_normal_map", {255, 128, 128, 255});
    file.embed("Bump", {static_cast<std::uint8_t>(normals ? 255 : 128), 128, 128, 255});
    CHECK(file.load().posed.materials[0].maps.contains("normal_map") == normals);
  }
  SECTION("the author's own path is looked up") {
    const int texture = file.add("Texture", "", "", {}, {{"FileName", {R"(C:\Users\A\Art\Skin.TGA)"}}});
    file.connect(texture, file.connect(file.add("LayeredTexture", "", ""), file.material, "DiffuseColor"));
    CHECK_THAT(file.load().missing(), has_text("Skin.TGA"));
    const ModelFolder folder;
    folder.write(GENERATE("textures/skin.tga", "hero.fbm/Skin.TGA"), tga({0, 0, 7, 255}));
    CHECK(folder.load("hero.fbx", file.bytes(FbxSyntax::kText)).map().picture->rgba8.at(0) == 7);
  }
}

TEST_CASE("NURBS in an FBX are left out by name") {
  FbxFile file;
  file.connect(file.add("Geometry", "", "NurbsSurface"), file.node("hull"));
  CHECK_THROWS_WITH(file.load(), has_text("left out the NURBS of \"hull\"; convert what should be drawn to polygons"));
  file.triangle(file.node("a"));
  CHECK_THAT(file.load().warnings(), has_text("NURBS"));
}

TEST_CASE("FBX 6 is refused with what to do") {
  const std::string file = GENERATE(std::string("; FBX 6.1.0 project file\nObjects: {"),
                                    std::string("Kaydara FBX Binary  \0\x1A\0", 23) + little_endian(6100, 4));
  CHECK_THROWS_WITH(load_text("old.fbx", file), has_text("it is FBX 6.1, and only FBX 7 is read; export it again"));
}

TEST_CASE("an FBX that is cut short anywhere is refused") {
  const std::string whole = FbxMaterialFile({}).bytes(GENERATE(FbxSyntax::kText, FbxSyntax::kBinary32));
  const ModelFolder folder;
  for (std::size_t size = 30; size + 2 < whole.size(); size += 7) {
    CAPTURE(size);
    CHECK_THROWS_WITH(folder.load("cut.fbx", whole.substr(0, size)),
                      has_text("cut short") || has_text("no FBX version"));
  }
}

TEST_CASE("an FBX array that claims more than it holds is refused") {
  const FbxSyntax syntax = GENERATE(FbxSyntax::kText, FbxSyntax::kBinary32, FbxSyntax::kBinary64Deflated);
  const int claimed = GENERATE(10, 2'000'000'000);
  std::string bytes = FbxMaterialFile({}).bytes(syntax);
  if (syntax == FbxSyntax::kText) {
    bytes.replace(bytes.find("*9"), 2, "*" + std::to_string(claimed));
  } else {
    bytes.replace(bytes.find("Verticesd") + 9, 4, little_endian(claimed, 4));
  }
  CHECK_THROWS_WITH(load_text("a.fbx", bytes), has_text(syntax == FbxSyntax::kText ? "a.fbx:" : "a.fbx: at byte ") &&
                                                   has_text("\"Vertices\" claims " + std::to_string(claimed)));
}

TEST_CASE("FBX connections and indices are checked") {
  FbxMaterialFile file({});
  SECTION("nodes in a cycle") {
    const int first = file.add("Model", "hen", "Null");
    file.connect(first, file.node("egg", {}, first));
    CHECK_THROWS_WITH(file.load(), has_text("the Model \"hen\" is in or under a cycle"));
  }
  SECTION("textures in a cycle") {
    const int texture = file.connect(file.add("Texture", "loop", ""), file.material, "DiffuseColor");
    file.connect(texture, texture);
    CHECK_THROWS_WITH(file.load(), has_text("the Texture \"loop\" is connected to itself"));
  }
  SECTION("nodes too deep") {
    for (int depth = 0, parent = 0; depth < 300; ++depth) {
      parent = file.node("link", {}, parent);
    }
    CHECK_THROWS_WITH(file.load(), has_text("nests deeper than the limit of 256"));
  }
  SECTION("a vertex that is not there") {
    file.triangle(file.node("torn"), {{"PolygonVertexIndex", {Ints{0, 1, ~3}}}});
    CHECK_THROWS_WITH(file.load(), has_text("the Geometry of \"torn\" uses vertex 3, but has 3"));
  }
}

TEST_CASE("real FBX files have what their exporters put in them") {
  const auto load = [](const std::string& name) {
    return Loaded(AssetCache().model("/usr/share/assimp/models/FBX/" + name));
  };
  CHECK(load("spider.fbx").info.triangles == 1368);
  CHECK(load("embedded_ascii/box_embedded_texture_fragmented.fbx").map().picture->width > 1);
  CHECK(load("animation_with_skeleton.fbx").info.animations.size() == 1);
}

}  // namespace celrast::test
