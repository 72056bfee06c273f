// OBJ, MTL, STL and PLY.
#include <sys/stat.h>

#include "assets/models.h"

namespace celrast::test {
namespace {

using namespace std::string_literals;

const std::string kTriangle = "v 0 0 0\nv 2 0 0\nv 0 1 0\nvt 0 0\n";

/// A triangle of the material that these MTL lines describe.
Loaded load_material(const ModelFolder& folder, const std::string& lines) {
  folder.write("m.mtl", "newmtl m\n" + lines + "\n");
  return folder.load("a.obj", "mtllib m.mtl\nusemtl m\n" + kTriangle + "f 1/1 2/1 3/1\n");
}

TEST_CASE("OBJ: every spelling of a triangle is that triangle") {
  const std::string text = GENERATE(
      as<std::string>(),  //
      "v 0 0 0\rv 2 0 0\rv 0 1 0\rf 1 2 3", "  V 0 0 0\n\tV 2. +0 -0\nV .0 1E0 0e-5\nF 1 2 3\n\x1A",
      "v 0 0 0 1\nv 2 \\ \r\n 0 \\\n 0\n# C:\\folder\\\nv 0 1 0#here\nf 1// 2// 3//\n",
      "v 0, 0, 0\nv 2, 0, 0\nv 0, 1, 0\nf 1/0/0 2/0/0 3/0/0\n", "f 1 2 3\nv 0 0 0\nv\u00A02 0 0\n\uFEFFv 0 1 0\n",
      "v 9 9 9\nv 0 0 0\nv 2 0 0\nv 0 1 0\nf -3/ -2/ -1/\nv 9 9 9\n");
  CAPTURE(text);
  const Loaded model = load_text("a.OBJ", text);
  CHECK(model.info.vertices == 3);
  CHECK(model.corner(1) == Near(2, 0, 0));
  CHECK(model.area(0) == Near(0, 0, 1));
  CHECK(model.warnings().empty());
}

TEST_CASE("OBJ: errors name the line and the cause") {
  const auto [text, message] = GENERATE(table<std::string, std::string>({
      {kTriangle + "f 1 2 0", "a.obj:5: the face uses vertex 0, but vertices are numbered from 1"},
      {kTriangle + "f 1 \\\n 2 3\nf 1 2 -4", "a.obj:7: the face uses vertex -4, but only 3 come before it"},
      {kTriangle + "f 1 2 4294967299", "a.obj:5: the face uses vertex"},
      {kTriangle + "f 1 2 x", "a.obj:5: \"x\" is not a corner"},
      {"v 0 0 0\r\nv 1 O 0\r\n", "a.obj:2: \"O\" is not a number"},
      {"v 0 0 0\rv 1 1", "a.obj:2: a vertex needs three numbers"},
      {"\n<!DOCTYPE html><html>", "web page"},
      {"Dear reader,\n", "not an OBJ model"},
      {"", "a.obj: it is empty"},
  }));
  CHECK_THROWS_WITH(load_text("a.obj", text), has_text(message));
}

TEST_CASE("OBJ: a long file reads the same wherever it is cut into pieces") {
  const std::string end = GENERATE(as<std::string>(), "\n", "\r\n", "\r");
  constexpr int kCount = 9000;
  std::string text;
  for (int i = 0; i < kCount; ++i) {
    const std::string start = "v " + std::to_string(i) + " \\" + end;
    for (const std::string& line :
         {start + "0 0", start + "1 0", start + "0 1", "usemtl "s + "ab"[i / 1000 % 2], "f -3 \\" + end + "-2 -1"}) {
      text += line + end;
    }
  }
  const Loaded model = load_text("a.obj", text);
  REQUIRE(model.info.triangles == kCount);
  REQUIRE(model.mesh().parts.size() == 2);
  int wrong = 0;
  for (std::size_t i = 0; i < kCount; ++i) {
    const int x = static_cast<int>(model.corner(3 * i).x);
    wrong += model.area(i) == Near(0.5, 0, 0) && x / 1000 % 2 == (i < 5000 ? 0 : 1) ? 0 : 1;
  }
  CHECK(wrong == 0);
  CHECK_THROWS_WITH(load_text("a.obj", text + "f 1 2 0"), has_text(":" + std::to_string(9 * kCount + 1) + ":"));
}

TEST_CASE("OBJ: lines are counted rightly at every length of file") {
  const std::string end = GENERATE("\n", "\r\n");
  for (std::size_t spaces = 1; spaces < 40; ++spaces) {
    std::string text = "v" + std::string(spaces, ' ');
    for (const char* line : {"0 0 0", "v 1 0 0", "v 0 1 0", "vt 0.5 0", "vn 0 0 -1", "f 1/1/1 2/1/1 -1/-1/-1"}) {
      text.append(line).append(end);
    }
    const Loaded loaded = load_text("a.obj", text);
    CHECK(loaded.area(0) == Near(0, 0, 0.5));
    CHECK(loaded.at_corner(&Mesh::uvs, 2).x == 0.5);
    CHECK(loaded.at_corner(&Mesh::normals, 2) == Near(0, 0, -1));
  }
}

TEST_CASE("OBJ: corners keep their uvs when later faces number them in another way") {
  const std::string points = "v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0.25 0\nvt 0.5 0\nvt 0.75 0\n";
  const auto us = [&](const std::string& faces) {
    const Loaded loaded = load_text("a.obj", points + faces);
    return std::array{loaded.at_corner(&Mesh::uvs, 1).x, loaded.at_corner(&Mesh::uvs, 4).x};
  };
  CHECK(us("f 1/1 2/2 3/3\nf 1/1 2/3 3/2\n") == std::array{0.5, 0.75});
  CHECK(us("f 1/1 2/2 3/3\nf 1 2 3\n") == std::array{0.5, 0.0});
  CHECK(us("f 1 2 3\nf 1/1 2/2 3/3\n") == std::array{0.0, 0.5});
}

TEST_CASE("OBJ: a face may have hundreds of corners") {
  std::string text;
  std::string face = "f";
  for (int i = 0; i < 300; ++i) {
    text += "v " + std::to_string(i) + " " + std::to_string(i * i) + " 0\n";
    face.append(" ").append(std::to_string(i + 1));
  }
  CHECK(load_text("a.obj", text + face).info.triangles == 298);
}

TEST_CASE("OBJ: smoothing groups decide where edges are") {
  const auto roof = [](const std::string& first, const std::string& second) {
    const std::string points = "v 0 0 0\nv 0 0 1\nv 1 -1 0\nv -1 -1 0\n";
    return load_text("a.obj", points + first + "\nf 1 2 3\n" + second + "\nf 2 1 4\n").at_corner(&Mesh::normals, 0);
  };
  const Near slope(std::sqrt(0.5), std::sqrt(0.5), 0);
  CHECK(roof("", "") == slope);
  CHECK(roof("s 1", "") == Near(0, 1, 0));
  CHECK(roof("s on", "s ON # again") == Near(0, 1, 0));
  CHECK(roof("s 1", "s 2") == slope);
  CHECK(roof("s 1\ns off", "") == slope);
}

TEST_CASE("OBJ: normals that are missing or broken are made, and the others kept") {
  const Loaded model = load_text("a.obj", kTriangle + "vn 0 3 4\nvn nan 0 1\nf 1//1 2//2 3//7\n");
  CHECK(model.at_corner(&Mesh::normals, 0) == Near(0, 0.6, 0.8));
  CHECK(model.at_corner(&Mesh::normals, 1) == Near(0, 0, 1));
  CHECK(model.at_corner(&Mesh::normals, 2) == Near(0, 0, 1));
  CHECK_THAT(model.warnings(), has_text("a.obj:7:"));
}

TEST_CASE("OBJ: a triangle wound against its normals is turned on request") {
  const std::string text = kTriangle + "vn 0 0 -1\nf 1//1 2//1 3//1\n";
  CHECK(load_text("a.obj", text).area(0) == Near(0, 0, 1));
  CHECK(load_text("a.obj", text, {.rewind = true}).area(0) == Near(0, 0, -1));
}

TEST_CASE("OBJ: a vertex that is not a number costs only its own triangles") {
  const Loaded model = load_text("a.obj", kTriangle + "v -1.#IND00 5 5\nf 1 2 4\nf 1 2 3\n");
  CHECK(model.mesh().parts[0].bounds.high == Near(2, 1, 0));
  CHECK(model.area(1) == Near(0, 0, 1));
  CHECK_THAT(model.warnings(), has_text("left out 1 triangles"));
}

TEST_CASE("OBJ: vertex colours run to 1 or to 255, and are decoded") {
  const std::string color = GENERATE(as<std::string>(), "1 0.50196078 0", "255 128 0", "1,0 0,50196078 0,0");
  const Loaded model = load_text("a.obj", "v 0 0 0\nv 1 0 0 " + color + "\nv 0 1 0\nf 1 2 3\n");
  CHECK(model.at_corner(&Mesh::colors, 0) == Near(1, 1, 1));
  CHECK(model.at_corner(&Mesh::colors, 1) == Near(1, 0.2158605, 0));
}

TEST_CASE("OBJ: a model far from its origin keeps its shape and its place") {
  const Loaded model = load_text("a.obj", "v 5000000.01 0 0\nv 5000000.03 0 0\nv 5000000.01 0.01 0\nf 1 2 3\n");
  CHECK(model.corner(1) == Near({5000000.03, 0, 0}, 1e-7));
}

TEST_CASE("OBJ: objects and groups can be hidden") {
  const std::string text = kTriangle + "v 0 0 5\no Körper\nf 1 2 3\ng arm left\nusemtl b\nf 1 2 4\no hat\nf 1 3 4\n";
  const auto left = [&](const char* name) {
    return load_text("a.obj", text, {.hide = {name}}).mesh().indices.size() / 3;
  };
  CHECK(left("K?rper") == 1);
  CHECK(left("arm*") == 2);
  CHECK(left("*a*t") == 1);
  CHECK(load_text("a.obj", text, {.hide = {"*"}}).posed.instances.empty());
  CHECK_THROWS_WITH(left("hut"), has_text("did you mean \"hat\""));
}

TEST_CASE("MTL: libraries and materials are found however they are named") {
  const ModelFolder folder;
  folder.write("one.mtl", "newmtl other\nKd 1 1 1\n");
  folder.write("my lib.mtl", "NEWMTL Material #12\n\tkd 0.5\nnewmtl Material #13\nKd 1 0 0\n");
  const std::string library = GENERATE(as<std::string>(), "one.mtl my lib.mtl", "\"one.mtl\" \"my lib.mtl\"",
                                       "my%20lib.mtl # remark", "my\\ lib.mtl", "D:\\work\\My Lib.MTL");
  const std::string name = GENERATE(as<std::string>(), "Material #12", "material_#12 # remark");
  CAPTURE(library, name);
  const Loaded model = folder.load("a.obj", kTriangle + "usemtl " + name + "\nf 1 2 3\nmtllib " + library);
  CHECK(model.color() == Near(0.5, 0.5, 0.5));
  CHECK(model.key<bool>("double_sided"));
  CHECK(model.missing().empty());
}

TEST_CASE("MTL: a texture is found however its path is spelt") {
  const ModelFolder folder;
  folder.write("Textures/é+b c.tga", tga({1, 2, 3, 255}));
  const std::vector<std::pair<std::string, bool>> paths{
      {"Textures/é+b c.tga", false},
      {"\".\\Textures\\\\é+b c.tga\"", false},
      {"Textures/%C3%A9+b%20c.tga", false},
      {"Textures/\xE9+b c.tga", false},
      {"file://" + folder.path().string() + "/Textures/é+b c.tga", false},
      {"-blendu on -mm 0 1 -t 0 Textures/é+b c.tga # remark", false},
      {"textures/é+B C.TGA", true},
      {"C:\\Users\\me\\é+b c.tga", true},
  };
  for (const auto& [path, guessed] : paths) {
    INFO(path);
    const Loaded model = load_material(folder, "map_Kd " + path);
    CHECK(model.map().picture->rgba8.at(0) == 3);
    CHECK(model.color() == Near(1, 1, 1));
    CHECK(model.warnings().empty() != guessed);
    CHECK(model.info.files.size() == 3);
  }
}

TEST_CASE("MTL: a texture that cannot be used is reported and left out") {
  const ModelFolder folder;
  folder.write("half.tga", tga({1, 2, 3, 4}).substr(0, 20));
  REQUIRE(mkfifo((folder.path() / "pipe.png").c_str(), 0600) == 0);
  const auto [path, message] =
      GENERATE(table<std::string, std::string>({{"gone.png", "cannot find the texture"},
                                                {"pipe.png", "cannot find the texture"},
                                                {"half.tga", "cut short"},
                                                {"m.mtl", "not a PNG"},
                                                {"x://name/a.png", "nothing is ever downloaded"}}));
  const Loaded model = load_material(folder, "map_Kd " + path + "\nKe 1 1 1\nmap_Ke " + path);
  CHECK_THAT(model.missing(), has_text(message));
  CHECK(model.posed.materials[0].maps.empty());
  CHECK(model.posed.materials[0].keys.find("emission") == nullptr);
  CHECK_THAT(folder.load("b.obj", "mtllib gone.mtl\n" + kTriangle + "f 1 2 3").missing(), has_text("gone.mtl"));
}

TEST_CASE("MTL: map options, opacity and bump maps") {
  const ModelFolder folder;
  folder.write("red.tga", tga({0, 0, 255, 255}));
  folder.write("holes.tga", tga({0, 0, 0, 255, 255, 255, 255, 255}));
  folder.write("normals.tga", tga({255, 128, 128, 255}));
  const Loaded placed = load_material(folder, "map_Kd -s 2 3 -o 0,5 -clamp on red.tga");
  CHECK(placed.map().placement.transform == std::array<float, 6>{2, 0, 0.5, 0, 3, 0});
  CHECK(placed.map().wrap_v == Wrap::kClamp);

  const Loaded cut = load_material(folder, "map_Kd red.tga\nmap_d holes.tga");
  CHECK(cut.map().picture->rgba8 == std::vector<std::uint8_t>{255, 0, 0, 0, 255, 0, 0, 255});
  CHECK(cut.key<std::string>("alpha_mode") == "mask");
  for (const char* lines : {"d 0.25", "Tr 0.75", "Tr 1\nd 0.25"}) {
    const Loaded glass = load_material(folder, lines);
    CHECK(std::get<double>(glass.key<Value::List>("color").at(3).data) == Approx(0.25));
    CHECK(glass.key<std::string>("alpha_mode") == "blend");
  }
  CHECK(load_material(folder, "d 0").key<Value::List>("color").size() == 3);

  CHECK(load_material(folder, "map_Bump -bm 0.5 normals.tga").key<double>("normal_strength") == Approx(0.5));
  const Loaded heights = load_material(folder, "bump holes.tga");
  CHECK(heights.posed.materials[0].maps.empty());
  CHECK_THAT(heights.warnings(), has_text("heights"));
}

TEST_CASE("a model with no faces is drawn as its points and lines") {
  const std::string points = "v 0 0 0\nv 1 0 0\nv 1 1 0\n";
  const Loaded cloud = load_text("a.obj", points);
  const Loaded path = load_text("a.obj", points + "l 1 2 3\n");
  CHECK(cloud.info.triangles == 24);
  CHECK(path.info.triangles == 16);
  for (const Loaded* model : {&cloud, &path}) {
    CHECK(model->volume() > 0);
    CHECK(model->mesh().parts[0].bounds.high == Near({1, 1, 0}, 0.04));
    CHECK(std::count(model->mesh().across_edges().begin(), model->mesh().across_edges().end(), Mesh::kOpenEdge) == 0);
  }
  CHECK(load_text("a.obj", points + "l 1 2 3\nf 1 2 3\n").info.triangles == 1);
}

std::string binary_stl(std::string header, std::uint32_t count) {
  header.resize(80, ' ');
  return header + bytes_of<std::uint32_t>({count}) + bytes_of<float>({0, 0, 0, 0, 0, 0, 2, 0, 0, 0, 1, 0}) + "\0\0"s;
}

TEST_CASE("STL: text and binary give the same triangle") {
  const std::string facet = "facet normal 0 0 0\nouter loop\nvertex 0 0 0\nvertex 2e0 0 0\nvertex 0 1,0 0\nendloop\n";
  const std::string bytes =
      GENERATE_REF(as<std::string>(), "solid vertex\n" + facet + "endfacet\nendsolid vertex",
                   "SOLID\r\nFACET NORMAL 0 0 1 OUTER LOOP VERTEX 0 0 0 VERTEX 2 0 0 VERTEX 0 1 0 ENDLOOP",
                   binary_stl("solid with a facet", 1), binary_stl("<html", 1) + "padding", binary_stl("", 0));
  const Loaded model = load_text("a.stl", bytes);
  CHECK(model.info.triangles == 1);
  CHECK(model.area(0) == Near(0, 0, 1));
  CHECK(model.at_corner(&Mesh::normals, 0) == Near(0, 0, 1));
}

TEST_CASE("STL: a damaged file is refused") {
  CHECK_THROWS_WITH(load_text("a.stl", binary_stl("", 4'000'000'000)), has_text("promises 4000000000"));
  CHECK_THROWS_WITH(load_text("a.stl", "solid\nfacet\nvertex 0 0 0\nvertex 0 x"), has_text("a.stl:4: \"x\""));
  CHECK_THROWS_WITH(load_text("a.stl", "solid\nfacet\nvertex 0 0 0\n"), has_text("cut short"));
  CHECK_THROWS_WITH(load_text("a.stl", "hello"), has_text("not an STL"));
}

std::string ply(const std::string& format, const std::string& elements) {
  return "ply\nformat " + format + " 1.0\n" + elements + "end_header\n";
}

const std::string kPlyVertices = "element vertex 3\nproperty float x\nproperty float y\nproperty short z\n";
const std::string kPlyFace = "element face 1\nproperty list uchar int vertex_indices\n";

TEST_CASE("PLY: text and both byte orders give the same triangle") {
  const std::string elements = kPlyVertices + "element other 1\nproperty list uchar uchar things\n" + kPlyFace;
  const auto binary = [&](bool big_endian) {
    std::string bytes = ply(big_endian ? "binary_big_endian" : "binary_little_endian", elements);
    const auto add = [&]<class T>(T value) {
      const std::string part = bytes_of<T>({value});
      bytes += big_endian ? std::string(part.rbegin(), part.rend()) : part;
    };
    for (const Float2 point : {Float2{0, 0}, Float2{2, 0}, Float2{0, 1}}) {
      add(point.x);
      add(point.y);
      add(std::int16_t{-3});
    }
    bytes += "\2\n\n\3";
    for (const std::int32_t index : {0, 1, 2}) {
      add(index);
    }
    return bytes;
  };
  for (const std::string& bytes :
       {ply("ascii", elements) + "0 0 -3\r\n2 0 -3\n\n0 1 -3\n2 10 10\n3 0 1 2", binary(false), binary(true)}) {
    const Loaded model = load_text("a.ply", bytes);
    CHECK(model.corner(1) == Near(2, 0, -3));
    CHECK(model.area(0) == Near(0, 0, 1));
  }
}

TEST_CASE("PLY: colours and uvs of vertices and of faces") {
  const std::string color = "property uchar red\nproperty uchar green\nproperty uchar blue\n";
  const Loaded by_vertex = load_text(
      "a.ply", ply("ascii", kPlyVertices + color + kPlyFace) + "0 0 0 1 0 0\n1 0 0 255 128 0\n0 1 0 0 0 0\n3 0 1 2\n");
  CHECK(by_vertex.at_corner(&Mesh::colors, 1) == Near(1, 0.2158605, 0));
  const std::string points = "0 0 0\n1 0 0\n0 1 0\n3 0 1 2 ";
  const Loaded by_face = load_text("a.ply", ply("ascii", kPlyVertices + kPlyFace + color) + points + "0 255 0");
  CHECK(by_face.at_corner(&Mesh::colors, 2) == Near(0, 1, 0));

  const ModelFolder folder;
  folder.write("skin.tga", tga({1, 2, 3, 255}));
  const std::string elements = "comment TextureFile skin.tga\n" + kPlyVertices + kPlyFace;
  const Loaded textured = folder.load(
      "a.ply", ply("ascii", elements + "property list uchar float texcoord\n") + points + "6 0 0 .5 .25 0 1");
  CHECK(textured.at_corner(&Mesh::uvs, 1) == Near(0.5, 0.25, 0));
  CHECK(textured.map().picture->width == 1);
}

TEST_CASE("PLY: a damaged file is refused") {
  const std::string start = ply("ascii", kPlyVertices + kPlyFace) + "0 0 0\n1 0 0\n0 1 0\n";
  CHECK_THROWS_WITH(load_text("a.ply", start + "3 0 1 3"), has_text("a.ply:13: the face uses a vertex"));
  CHECK_THROWS_WITH(load_text("a.ply", start + "3 0 1"), has_text("cut short"));
  CHECK_THROWS_WITH(load_text("a.ply", ply("ascii", "element vertex 4000000000\nproperty float x\n")),
                    has_text("promises 4000000000"));
  CHECK_THROWS_WITH(load_text("a.ply", ply("ascii", "element vertex 1\nproperty real x\n")), has_text("a.ply:4:"));
  CHECK_THROWS_WITH(load_text("a.ply", "ply\nformat ascii 1.0\n"), has_text("end_header"));
}

}  // namespace
}  // namespace celrast::test
