// The container, geometry and materials of glTF files, and what is refused.
#include <meshoptimizer.h>
#include <webp/encode.h>

#include "assets/gltf_file.h"

namespace celrast::test {
namespace {

constexpr int kByte = 5120;
constexpr int kUnsignedByte = 5121;
constexpr int kShort = 5122;
constexpr int kUnsignedShort = 5123;

Double3 place(const ModelMap& map, double u, double v) {
  const auto& m = map.placement.transform;
  return {m[0] * u + m[1] * v + m[2], m[3] * u + m[4] * v + m[5], 0};
}

TEST_CASE("glTF: a buffer may be embedded, in a data URI, or in a file") {
  const GltfFile file;
  const ModelFolder folder;
  folder.write("a+b c.bin", file.buffer() + "more than is declared");
  const std::string data = "data:any/type;base64,AAAAAAAAAAAAAAAAAACAPwAAAAAAAAAAAAAAAAAAgD8AAAAA";
  for (const std::string& bytes :
       {file.glb(), "\uFEFF" + file.json(", 'uri': 'a+b%20c.bin'"), file.json(", 'uri': '" + data + "'")}) {
    const Loaded model = folder.load("a.gltf", bytes);
    CHECK(model.area(0) == Near(0, 0, 0.5));
    CHECK(model.at_corner(&Mesh::normals, 0) == Near(0, 0, 1));
    CHECK(model.warnings().empty());
  }
  folder.write("short.bin", "1234");
  CHECK_THROWS_WITH(folder.load("a.gltf", file.json(", 'uri': 'short.bin'")), has_text("has 4 of its 36 bytes"));
  CHECK_THROWS_WITH(folder.load("a.gltf", file.json(", 'uri': 'x://name/a.bin'")),
                    has_text("nothing is ever downloaded"));
  CHECK_THROWS_WITH(folder.load("a.glb", file.glb().substr(0, 100)), has_text("cut short"));
  CHECK_THROWS_WITH(folder.load("a.gltf", "{\n\"asset\": }"), has_text("line 2"));
  CHECK_THROWS_WITH(folder.load("a.gltf", R"({"asset": {"version": "1.0"}})"), has_text("only version 2"));
  CHECK_THROWS_WITH(folder.load("a.gltf", std::string(100'000, '[')), has_text("nests deeper"));
}

TEST_CASE("glTF: nodes scale, turn and move their children, and only the scene's are drawn") {
  GltfFile file;
  file.nodes =
      "{'name': 'Sword.L', 'mesh': 0, 'matrix': [1,0,0,0, 0,1,0,0, 0,0,1,0, 1,0,0,1]},"
      "{'name': 'Hand', 'children': [0, 3], 'scale': [2,1,1], 'rotation': [0,0,0.70710678,0.70710678],"
      " 'translation': [0,0,5]}, {'mesh': 0}, {'camera': 0}";
  file.top =
      ", 'scene': 1, 'scenes': [{'nodes': [2]}, {'nodes': [1]}],"
      "'cameras': [{'name': 'Eye', 'type': 'perspective', 'perspective': {'yfov': 0.78539816, 'znear': 0.5}}]";
  const Loaded model = file.load();
  REQUIRE(model.posed.instances.size() == 1);
  CHECK(model.corner(1) == Near(0, 4, 5));
  CHECK(model.corner(2) == Near(-1, 2, 5));
  CHECK(model.posed.cameras.at(0).fov == Approx(45));
  CHECK(model.posed.cameras[0].to_model.origin == Near(0, 0, 5));
  CHECK_FALSE(model.posed.cameras[0].far);
  CHECK(file.load({.hide = {"Hand"}}).posed.instances.empty());
  CHECK(file.load({.hide = {"Sword.?"}}).posed.instances.empty());
}

TEST_CASE("glTF: strips and fans keep their winding") {
  GltfFile file;
  const bool strip = GENERATE(true, false);
  file.attributes = "'POSITION': " + file.floats({0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0}, 3);
  const std::vector<std::uint8_t> order =
      strip ? std::vector<std::uint8_t>{0, 1, 3, 2} : std::vector<std::uint8_t>{0, 1, 2, 3};
  file.primitive = ", 'indices': " + file.accessor(order, kUnsignedByte, 1) + (strip ? ", 'mode': 5" : ", 'mode': 6");
  const Loaded model = file.load();
  CHECK(model.area(0) == Near(0, 0, 0.5));
  CHECK(model.area(1) == Near(0, 0, 0.5));
}

TEST_CASE("glTF: quantized, interleaved and sparse accessors") {
  GltfFile file;
  const std::string view =
      file.view(bytes_of<std::int16_t>({0, 0, 0, 99, 300, 0, 0, 99, 0, -200, 0, 99}), ", 'byteStride': 8");
  const std::string sparse =
      "'sparse': {'count': 1, 'indices': {'componentType': 5121, 'bufferView': " + file.view("\2") +
      "}, 'values': {'bufferView': " + file.view(bytes_of<std::int16_t>({0, 7, 0})) + "}}";
  file.attributes =
      "'POSITION': " + file.add("accessors", "{'bufferView': " + view + ", 'count': 3.0, 'type': 'VEC3', " +
                                                 "'componentType': " + std::to_string(kShort) + ", " + sparse + "}");
  const std::string normalized = ", 'normalized': true";
  file.attributes +=
      ", 'NORMAL': " + file.accessor<std::int8_t>({0, 0, -128, 0, 0, 127, 0, 0, 127}, kByte, 3, normalized);
  file.attributes +=
      ", 'COLOR_0': " + file.accessor<std::uint8_t>({255, 51, 0, 0, 0, 0, 0, 0, 0}, kUnsignedByte, 3, normalized);
  file.attributes +=
      ", 'TEXCOORD_0': " + file.accessor<std::uint16_t>({65535, 13107, 0, 0, 0, 0}, kUnsignedShort, 2, normalized);
  const Loaded model = file.load();
  CHECK(model.corner(1) == Near(300, 0, 0));
  CHECK(model.corner(2) == Near(0, 7, 0));
  CHECK(model.at_corner(&Mesh::normals, 0) == Near(0, 0, -1));
  CHECK(model.mesh().colors.at(0) == Float4{1, 0.2F, 0, 1});
  CHECK(model.mesh().uvs.at(0) == Float4{1, 0.8F, 1, 0.8F});
}

TEST_CASE("glTF: meshopt views are decompressed") {
  GltfFile file;
  file.more_buffers = ", {'byteLength': 99, 'extensions': {'EXT_meshopt_compression': {'fallback': true}}}";
  file.top = ", 'extensionsRequired': ['EXT_meshopt_compression']";
  std::vector<unsigned char> packed(1000);
  const auto add = [&](std::size_t size, const std::string& how, const std::string& shape) {
    const std::string offset = std::to_string(file.buffer().size());
    file.view(bytes_of(packed).substr(0, size));
    const std::string view =
        file.add("bufferViews",
                 "{'buffer': 1, 'byteLength': 36, 'extensions': {'EXT_meshopt_compression': {'buffer': 0, " + how +
                     ", 'count': 3, 'byteOffset': " + offset + ", 'byteLength': " + std::to_string(size) + "}}}");
    return file.add("accessors", "{'bufferView': " + view + ", 'count': 3, " + shape + "}");
  };
  // The filter's form of 0, 3 and 5 times 2 to the power -1.
  const std::array<std::uint32_t, 9> positions{0, 0, 0, 0xFF000003, 0, 0, 0, 0xFF000005, 0};
  const std::size_t size = meshopt_encodeVertexBuffer(packed.data(), packed.size(), positions.data(), 3, 12);
  const std::string vectors = "'componentType': 5126, 'type': 'VEC3'";
  const std::string damaged = add(size, "'mode': 'ATTRIBUTES', 'byteStride': 13", vectors);
  file.attributes =
      "'POSITION': " + add(size, "'mode': 'ATTRIBUTES', 'filter': 'EXPONENTIAL', 'byteStride': 12", vectors);
  const std::array<unsigned, 3> indices{0, 2, 1};
  file.primitive =
      ", 'indices': " + add(meshopt_encodeIndexBuffer(packed.data(), packed.size(), indices.data(), 3),
                            "'mode': 'TRIANGLES', 'byteStride': 2", "'componentType': 5123, 'type': 'SCALAR'");
  CHECK(file.load().area(0) == Near(0, 0, -1.5 * 2.5 / 2));
  file.attributes = "'POSITION': " + damaged;
  CHECK_THROWS_WITH(file.load(), has_text("damaged EXT_meshopt_compression"));
}

TEST_CASE("glTF: a material becomes scene keys and maps") {
  GltfFile file;
  file.attributes += ", 'TEXCOORD_0': " + file.floats({0, 0, 0, 0, 0, 0}, 2);
  file.attributes += ", 'TEXCOORD_2': " + file.floats({0, 0, 0, 1, 1, 0}, 2);
  file.primitive = ", 'material': 0";
  file.add("samplers", "{'wrapS': 33071, 'wrapT': 33648, 'magFilter': 9728}");
  file.texture(tga({1, 2, 3, 4}), ", 'sampler': 0");
  file.add(
      "materials",
      "{'alphaMode': 'MASK', 'alphaCutoff': 0.25, 'doubleSided': true, 'emissiveFactor': [0.25, 0, 0],"
      " 'normalTexture': {'index': 0, 'texCoord': 2, 'scale': 2},"
      " 'extensions': {'KHR_materials_emissive_strength': {'emissiveStrength': 4}},"
      " 'pbrMetallicRoughness': {'baseColorFactor': [1, 0.21404114, 0, 1], 'baseColorTexture': {'index': 0,"
      " 'extensions': {'KHR_texture_transform': {'offset': [0.5, 0.25], 'scale': [2, 3], 'rotation': 1.57079633}}}}}");
  file.add("materials",
           "{'alphaMode': 'BLEND', 'extensions': {'KHR_materials_unlit': {},"
           " 'KHR_materials_pbrSpecularGlossiness': {'diffuseFactor': [0, 1, 0, 0.5]}}}");
  const Loaded model = file.load({.tangents = true});
  CHECK(model.color() == Near(1, 0.5, 0));
  CHECK(model.color("emission") == Near(1, 0, 0));
  CHECK(model.key<std::string>("alpha_mode") == "mask");
  CHECK(model.key<double>("alpha_cutoff") == 0.25);
  CHECK(model.key<double>("normal_strength") == 2);
  CHECK(model.key<bool>("double_sided"));
  CHECK(model.map().wrap_u == Wrap::kClamp);
  CHECK(model.map().wrap_v == Wrap::kMirror);
  CHECK(model.map().placement.filter == Filter::kNearest);
  CHECK(model.map().picture == model.map("normal_map").picture);
  // With v from the top, (1, 0) goes to (0.5, 0.25 - 2), and (0, 1) to (0.5 + 3, 0.25).
  CHECK(place(model.map(), 1, 1) == Near(0.5, 2.75, 0));
  CHECK(place(model.map(), 0, 0) == Near(3.5, 0.75, 0));
  CHECK(model.map("normal_map").placement.uv_set == 1);
  CHECK(model.at_corner(&Mesh::tangents, 0) == Near(0, 1, 0));
  CHECK(model.color("color", 1) == Near(0, 1, 0));
  CHECK(model.key<std::string>("shading", 1) == "unlit");
  CHECK(model.key<std::string>("alpha_mode", 1) == "blend");
}

TEST_CASE("glTF: a WebP picture is decoded, and a damaged picture costs only itself") {
  const std::vector<std::uint8_t> rgba{10, 20, 30, 255, 40, 50, 60, 128};
  std::uint8_t* encoded = nullptr;
  const std::size_t size = WebPEncodeLosslessRGBA(rgba.data(), 2, 1, 8, &encoded);
  GltfFile file;
  file.add("images", "{'bufferView': " + file.view({reinterpret_cast<const char*>(encoded), size}) + "}");
  WebPFree(encoded);
  file.add("textures", "{'extensions': {'EXT_texture_webp': {'source': 0}}}");
  file.texture("not a picture at all");
  file.add("materials",
           "{'pbrMetallicRoughness': {'baseColorTexture': {'index': 0}},"
           " 'emissiveFactor': [1, 1, 1], 'emissiveTexture': {'index': 1}}");
  const Loaded model = file.load();
  CHECK(model.map().picture->rgba8 == rgba);
  CHECK_THAT(model.missing(), has_text("images[1]"));
  CHECK(model.color("emission") == Near(0, 0, 0));
}

TEST_CASE("glTF: numbers keep their last bit, and the last of a repeated key counts") {
  GltfFile file;
  file.nodes = R"({'mesh': 0.0, 'name': 'a', 'extras': [[], {'name': 1}], 'n\u0061me': '\u00e9\ud83d\ude00',
                   'translation': [0.9868011474609375, 2.2250738585072011e-308, 12345678901234567]})";
  const Loaded loaded = file.load();
  CHECK(loaded.info.nodes.at(0).name == "é\U0001F600");
  CHECK(loaded.posed.nodes.at(0).origin == Double3{0.9868011474609375, 2.2250738585072011e-308, 12345678901234567.0});
}

TEST_CASE("glTF: bad JSON is refused with its place") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {"{\"a\": \"\\n\",\n  \"b\" 1}", "a.gltf: not valid glTF: parse error at line 2, column 7: missing a colon"},
      {"{\"a\": [1, ", "the file is cut short"},
      {R"({"a": "\udc00"})", "surrogate"},
      {std::string(257, '['), "nests deeper than the limit of 256"},
      {std::string(256, '[') + std::string(256, ']'), "it has no asset.version"},
      {R"({"asset": {"version": "2.0"}, "skins": [{"joints": []}, {}]})", "skins[1].joints is missing"},
      {R"({"asset": {"version": "2.0"}, "scene": 1.5})", "scene must be a whole number from 0 to 2147483647, not 1.5"},
  }));
  CHECK_THROWS_WITH(load_text("a.gltf", text), has_text(message));
}

TEST_CASE("glTF: what is out of range or of the wrong type is refused by name") {
  GltfFile file;
  const auto refused = [&](const std::string& message) { CHECK_THROWS_WITH(file.load(), has_text(message)); };
  const auto positions = [&](const std::string& keys) {
    file.attributes = "'POSITION': " + file.add("accessors", "{'componentType': 5126, 'type': 'VEC3', " + keys + "}");
  };
  SECTION("an accessor past its view") {
    positions("'bufferView': 0, 'byteOffset': 4, 'count': 3");
    refused("accessors[1] runs past the end of bufferViews[0]");
  }
  SECTION("a view past its buffer") {
    positions("'count': 3, 'bufferView': " +
              file.add("bufferViews", "{'buffer': 0, 'byteOffset': 4, 'byteLength': 36}"));
    refused("bufferViews[1] runs past the end of buffers[0]");
  }
  SECTION("a picture past its buffer") {
    file.add("images", "{'bufferView': " + file.add("bufferViews", "{'buffer': 0, 'byteLength': 99999}") + "}");
    file.top = ", 'textures': [{'source': 0}], 'materials': [{'normalTexture': {'index': 0}}]";
    refused("bufferViews[1] runs past");
  }
  SECTION("an index past the vertices") {
    file.primitive = ", 'indices': " + file.accessor<std::uint8_t>({0, 1, 3}, kUnsignedByte, 1);
    refused("meshes[0].primitives[0] uses vertex 3, but has 3");
  }
  SECTION("a sparse index past the count") {
    positions(
        "'count': 3, 'sparse': {'count': 1, 'values': {'bufferView': 0}, 'indices': {'componentType': 5121, "
        "'bufferView': " +
        file.view("\3") + "}}");
    refused("sparse index past");
  }
  SECTION("attributes of different lengths") {
    file.attributes += ", 'NORMAL': " + file.floats({0, 0, 1}, 3);
    refused("3 positions but 1 of NORMAL");
  }
  SECTION("a material that is not there") {
    file.primitive = ", 'material': 0";
    refused("meshes[0].primitives[0].material is 0, but the file has 0 materials");
  }
  SECTION("a value of the wrong type") {
    file.nodes = "{'mesh': 0, 'scale': [1, 1]}";
    refused("nodes[0].scale must be a list of 3");
  }
  SECTION("a cycle") {
    file.nodes = "{'mesh': 0}, {'children': [2]}, {'children': [1]}";
    refused("cycle");
  }
  SECTION("two parents") {
    file.nodes = "{'mesh': 0}, {'children': [0]}, {'children': [0]}";
    refused("nodes[0] has more than one parent");
  }
  SECTION("nodes nested too deep") {
    for (int i = 0; i < 300; ++i) {
      file.nodes += ", {'children': [" + std::to_string(i) + "]}";
    }
    refused("the limit of 256");
  }
  SECTION("a count that nothing backs") {
    positions("'count': 2000000000");
    refused("666666666 triangles; the limit is");
    positions("'count': 90000000");
    refused("has no bufferView");
  }
  SECTION("an extension that is required") {
    file.top = ", 'extensionsRequired': ['KHR_texture_basisu']";
    refused("requires the extension \"KHR_texture_basisu\"");
  }
  SECTION("damaged Draco data") {
    file.primitive = ", 'extensions': {'KHR_draco_mesh_compression': {'bufferView': 0, 'attributes': {'POSITION': 0}}}";
    refused("damaged Draco data");
  }
}

}  // namespace
}  // namespace celrast::test
