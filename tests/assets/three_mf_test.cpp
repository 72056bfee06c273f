#include <algorithm>
#include <map>

#include "base/limits.h"
#include "celrast/error.h"
#include "models.h"
#include "support/zip_file.h"

namespace celrast::test {
namespace {

/// A tetrahedron's mesh, with its right angle at the origin. `first` is added to its first triangle, which lies in z =
/// 0.
std::string tetrahedron_xml(const std::string& first = "") {
  return R"(<mesh><vertices><vertex x="0" y="0" z="0"/><vertex x="1" y="0" z="0"/><vertex x="0" y="2" z="0"/>
    <vertex x="0" y="0" z="3"/></vertices><triangles><triangle v1="0" v2="2" v3="1" )" +
         first + R"(/><triangle v1="0" v2="1" v3="3"/><triangle v1="1" v2="2" v3="3"/><triangle v1="0" v2="3" v3="2"/>
    </triangles></mesh>)";
}

std::string object_xml(int id, const std::string& content, const std::string& attributes = "") {
  return "<object id=\"" + std::to_string(id) + "\" " + attributes + ">" + content + "</object>";
}

std::string model_xml(const std::string& resources, const std::string& build = R"(<item objectid="1"/>)",
                      const std::string& attributes = R"(unit="meter")") {
  return "<?xml version=\"1.0\"?>\n<model " + attributes + "><resources>" + resources + "</resources><build>" + build +
         "</build></model>";
}

Loaded load_3mf(const std::string& model, ZipFiles others = {}, const Pose& pose = {}) {
  others.emplace_back("3D/3dmodel.model", model);
  return load_text("part.3mf", zip_file(others), pose);
}

/// The area of each material's triangles, over all instances.
std::map<std::string, double> areas_by_material(const Loaded& loaded) {
  std::map<std::string, double> areas;
  for (std::size_t i = 0; i < loaded.posed.instances.size(); ++i) {
    for (const MeshPart& part : loaded.mesh(i).parts) {
      for (std::size_t t = part.first_triangle; t < part.first_triangle + part.triangle_count; ++t) {
        const Double3 a = loaded.corner(3 * t, i);
        areas[loaded.posed.materials[part.material].name] +=
            length(cross(loaded.corner(3 * t + 1, i) - a, loaded.corner(3 * t + 2, i) - a)) / 2;
      }
    }
  }
  return areas;
}

const std::pair<std::string, std::string> kBambuFilaments{
    "Metadata/project_settings.config",
    R"({"default_filament_colour": ["#111111"], "filament_colour": ["#FF0000", "#00FF00", "#0000FF", "#000000"]})"};

}  // namespace

TEST_CASE("3MF stands on its Z, in metres") {
  const auto [unit, metres] = GENERATE(table<std::string, double>({{"", 0.001},
                                                                   {R"(unit="micron")", 1e-6},
                                                                   {R"(unit="centimeter")", 0.01},
                                                                   {R"(unit="inch")", 0.0254},
                                                                   {R"(unit="foot")", 0.3048}}));
  const Loaded loaded = load_3mf(model_xml(object_xml(1, tetrahedron_xml()), R"(<item objectid="1"/>)", unit));
  CHECK(loaded.info.format == "3MF");
  CHECK(loaded.corner(1) * (1 / metres) == Near(0, 0, -2));
  CHECK(loaded.corner(5) * (1 / metres) == Near(0, 3, 0));
  CHECK(loaded.volume() / (metres * metres * metres) == Approx(1));
}

TEST_CASE("3MF components are placed through parts, and share their mesh") {
  const std::string components = R"(<components>
    <component p:path="/3D/Objects/A%20b.model" objectid="1" transform="0 1 0 -1 0 0 0 0 1 10 0 0"/>
    <component p:path="/3d/objects/a b.model" objectid="1"/></components>)";
  const std::string root = model_xml(
      object_xml(1, components, R"(name="pair")"), R"(<item objectid="1" transform="2 0 0 0 2 0 0 0 2 0 0 5"/>)",
      R"(unit="meter" xmlns:p="http://schemas.microsoft.com/3dmanufacturing/production/2015/06" requiredextensions="p")");
  const std::string inner = model_xml(object_xml(1, tetrahedron_xml(), R"(name="tip")"), "", R"(unit="centimeter")");
  const std::string relationships = R"(<Relationships><Relationship Target="/x.png" Type="a/thumbnail"/>
    <Relationship Target="/main.model" Type="http://schemas.microsoft.com/3dmanufacturing/2013/01/3dmodel"/></Relationships>)";
  const Loaded loaded = load_text(
      "a.3MF", zip_file({{"_rels/.rels", relationships}, {"main.model", root}, {"3D/Objects/A b.model", inner}}));
  REQUIRE(loaded.posed.instances.size() == 2);
  CHECK(&loaded.mesh(0) == &loaded.mesh(1));
  // (1, 0, 0) cm is turned to (0, 0.01, 0), moved to (10, 0.01, 0), then doubled and raised.
  CHECK(loaded.corner(2, 0) == Near(20, 5, -0.02));
  CHECK(loaded.info.nodes.at(0).name == "pair");
  CHECK(loaded.info.nodes.at(2).name == "tip");
}

TEST_CASE("3MF colours") {
  const std::string groups = R"(<basematerials id="7"><base name="red" displaycolor="#FF0000"/>
    <base name="glass" displaycolor="#0000FF80"/></basematerials>
    <m:colorgroup id="8"><m:color color="#FFFFFF"/><m:color color="#808080"/><m:color color="#00FF0080"/></m:colorgroup>
    <m:compositematerials id="9" matid="7" matindices="0 1"><m:composite values="3 1"/></m:compositematerials>
    <m:texture2d id="10" path="/3D/t.tga" tilestyleu="mirror" tilestylev="clamp" filter="nearest"/>
    <m:texture2dgroup id="11" texid="10"><m:tex2coord u="0" v="0"/><m:tex2coord u="0.25" v="0.5"/></m:texture2dgroup>
    <m:multiproperties id="12" pids="7 8"><m:multi pindices="0 2"/></m:multiproperties>
    <m:multiproperties id="13" pids="8 11"><m:multi pindices="1 1"/></m:multiproperties>)";
  const auto with = [&](const std::string& first) {
    return load_3mf(model_xml(groups + object_xml(1, tetrahedron_xml(first), R"(pid="7" pindex="0")")),
                    {{"3D/t.tga", tga({255, 0, 0, 255, 0, 0, 0, 0})}});
  };
  SECTION("a triangle's material replaces its object's") {
    const Loaded loaded = with(R"(p1="1")");
    CHECK(areas_by_material(loaded) == std::map<std::string, double>{{"glass", 1}, {"red", 8}});
    CHECK(loaded.color() == Near(0, 0, 1));
    CHECK(loaded.key<std::string>("alpha_mode") == "blend");
  }
  SECTION("corners have colours of their own") {
    const Loaded loaded = with(R"(pid="8" p1="0" p2="1" p3="2")");
    CHECK(loaded.at_corner(&Mesh::colors, 1) == Near({0.2159, 0.2159, 0.2159}, 1e-3));
    CHECK(loaded.at_corner(&Mesh::colors, 2) == Near(0, 1, 0));
    CHECK(loaded.at_corner(&Mesh::colors, 4) == Near(1, 1, 1));
  }
  SECTION("composites and layers are mixed") {
    CHECK(with(R"(pid="9" p1="0")").at_corner(&Mesh::colors, 0) == Near({0.5225, 0, 0.0509}, 1e-3));
    CHECK(with(R"(pid="12" p1="0")").at_corner(&Mesh::colors, 0) == Near({0.2122, 0.2159, 0}, 1e-3));
  }
  SECTION("a texture shows the colour beneath it") {
    const Loaded loaded = with(R"(pid="11" p1="0" p2="1" p3="0")");
    CHECK(loaded.at_corner(&Mesh::uvs, 1) == Near(0.25, 0.5, 0.25));
    CHECK(loaded.map().wrap_u == Wrap::kMirror);
    CHECK(loaded.map().wrap_v == Wrap::kClamp);
    CHECK(loaded.map().placement.filter == Filter::kNearest);
    CHECK(loaded.map().picture->rgba8 == std::vector<std::uint8_t>{0, 0, 255, 255, 255, 0, 0, 255});
    CHECK(with(R"(pid="13" p1="0")").map().picture->rgba8.at(4) == 128);
  }
  SECTION("a colour that is not there") { CHECK_THAT(with(R"(pid="8" p1="3")").warnings(), has_text("does not have")); }
}

TEST_CASE("a 3MF colour has a limit on its layers") {
  const auto with_layers = [](int count) {
    std::string groups = R"(<colorgroup id="2"><color color="#00FF00"/></colorgroup><multiproperties id="3" pids="2)";
    for (int i = 1; i < count; ++i) {
      groups += " 2";
    }
    groups += R"("><multi pindices="0"/></multiproperties>)";
    return load_3mf(model_xml(groups + object_xml(1, tetrahedron_xml(R"(pid="3" p1="0")"))));
  };
  CHECK(with_layers(limits::kNesting).at_corner(&Mesh::colors, 0) == Near(0, 1, 0));
  CHECK_THROWS_WITH(with_layers(limits::kNesting + 1), has_text("more layers than the limit of 256"));
}

TEST_CASE("a Bambu Studio project has filaments, plates, and parts that are not printed") {
  const std::string resources = object_xml(1, tetrahedron_xml()) + object_xml(2, tetrahedron_xml()) +
                                object_xml(3, R"(<components><component objectid="1"/><component objectid="2"/>
    <component objectid="2"/><component objectid="2"/></components>)");
  const std::string settings = R"(<config><object id="3"><metadata key="name" value="Box"/>
    <metadata key="extruder" value="2"/><part id="1" subtype="normal_part"><metadata key="extruder" value="0"/></part>
    <part id="2" subtype="modifier_part"/>
    <part id="2" subtype="normal_part"><metadata key="name" value="Lid"/><metadata key="extruder" value="3"/></part>
    <part id="2" subtype="negative_part"><metadata key="name" value="Bore"/></part></object>
    <plate><metadata key="plater_id" value="1"/><model_instance><metadata key="object_id" value="3"/>
    <metadata key="instance_id" value="0"/></model_instance></plate>
    <plate><metadata key="plater_id" value="2"/><model_instance><metadata key="object_id" value="3"/>
    <metadata key="instance_id" value="1"/></model_instance></plate></config>)";
  const Loaded loaded = load_3mf(model_xml(resources, R"(<item objectid="3"/><item objectid="3"/>)"),
                                 {kBambuFilaments, {"Metadata/model_settings.config", settings}}, {.hide{"plate 2"}});
  CHECK(areas_by_material(loaded) == std::map<std::string, double>{{"filament 2", 9}, {"filament 3", 9}});
  CHECK(loaded.color() == Near(0, 1, 0));
  CHECK(loaded.info.nodes.at(1).name == "Box");
  CHECK(loaded.info.nodes.at(3).name == "Lid");
  CHECK_THAT(loaded.warnings(), has_text("negative volume \"Bore\""));
}

TEST_CASE("a PrusaSlicer project has volumes that are runs of triangles") {
  const std::string settings = R"(<config><object id="1">
    <volume firstid="0" lastid="0"><metadata key="volume_type" value="ModelPart"/></volume>
    <volume firstid="1" lastid="1"><metadata key="extruder" value="2"/></volume>
    <volume firstid="2" lastid="3"><metadata key="volume_type" value="SupportBlocker"/></volume></object></config>)";
  const Loaded loaded = load_3mf(
      model_xml(object_xml(1, tetrahedron_xml())),
      {{"Metadata/Slic3r_PE_model.config", settings},
       {"Metadata/Slic3r_PE.config", "; extruder_colour = \"\";#0000FF\r\n; filament_colour = #FF0000;#00FF00\r\n"}});
  CHECK(areas_by_material(loaded) == std::map<std::string, double>{{"filament 1", 1}, {"filament 2", 1.5}});
  CHECK(loaded.color("color", 0) == Near(1, 0, 0));
  CHECK(loaded.color("color", 1) == Near(0, 0, 1));
}

TEST_CASE("painted triangles are cut, and the surface stays closed") {
  const auto painted = [](const std::string& attribute) {
    return load_3mf(model_xml(object_xml(1, tetrahedron_xml(attribute))), {kBambuFilaments});
  };
  CHECK(areas_by_material(painted(R"(paint_color="1C")")).at("filament 4") == 1);
  CHECK(painted(R"(paint_color="1C")").color("color", 1) == Near(0.2, 0.2, 0.2));
  // Three sides are halved. The middle piece has filament 2, and the one at the first corner is halved again.
  const Loaded loaded = painted(R"(slic3rpe:mmu_segmentation="0C010083")");
  const std::map<std::string, double> areas = areas_by_material(loaded);
  CHECK(areas.at("filament 2") == 0.25);
  CHECK(areas.at("filament 3") == 0.125);
  const auto corners_of_last = loaded.mesh().parts.back().first_triangle * std::size_t{3};
  CHECK(loaded.corner(corners_of_last) + loaded.corner(corners_of_last + 1) + loaded.corner(corners_of_last + 2) ==
        Near(0.25, 0, -1.5));
  CHECK(loaded.volume() == Approx(1));
  CHECK(std::ranges::count(loaded.mesh().across_edges(), Mesh::kOpenEdge) == 0);
  CHECK_THAT(painted(R"(paint_color="83")").warnings(), has_text("painted colours are damaged"));
}

TEST_CASE("a bad 3MF is refused with its cause") {
  const std::string tip = object_xml(1, tetrahedron_xml());
  const auto loop = [](int id, int inner) {
    const std::string component = "<component objectid=\"" + std::to_string(inner) + "\"/>";
    return object_xml(id, "<components>" + component + component + "</components>");
  };
  const auto [model, cause] = GENERATE_COPY(table<std::string, std::string>({
      {model_xml(tip).substr(0, 300), "it is cut short"},
      {model_xml(object_xml(1, tetrahedron_xml("/><triangle v1='0' v2='1' v3='4'"))),
       "part.3mf: 3D/3dmodel.model:3: a triangle uses vertex 4, but its object has 4"},
      {model_xml(object_xml(1, "<mesh><vertices><vertex x='a' y='0' z='0'/>")), "\"a\" in its x"},
      {model_xml(tip + tip), "two resources have the id 1"},
      {model_xml(tip, "<item objectid='2'/>"), "there is no object 2"},
      {model_xml(tip, "<item objectid='1' path='/b.model'/>"), "the archive has no part \"/b.model\""},
      {model_xml(tip, "<item objectid='1' transform='1 2'/>"), "needs 12 numbers"},
      {model_xml(tip, ""), "its build has no items"},
      {model_xml(loop(1, 2) + loop(2, 1)), "object 1 contains itself"},
      {model_xml(tip, "", "unit='mile'"), "the unit \"mile\""},
      {model_xml(tip, "",
                 "xmlns:b='http://schemas.3mf.io/3dmanufacturing/booleanoperations/2023/07' requiredextensions='b'"),
       "requires the extension \"3dmanufacturing/booleanoperations"},
      {"<!DOCTYPE model [<!ENTITY a 'b'>]><model/>", "document type"},
  }));
  CHECK_THROWS_WITH(load_3mf(model), has_text(cause));
}

TEST_CASE("3MF components that multiply past the limit are refused, printed or not") {
  std::string components;
  std::string items;
  for (int i = 0; i < 1001; ++i) {
    components += R"(<component objectid="1"/>)";
    items += R"(<item objectid="2"/>)";
  }
  const std::string resources =
      object_xml(1, tetrahedron_xml()) + object_xml(2, "<components>" + components + "</components>");
  const std::string settings = R"(<config><object id="2"><part id="1" subtype="modifier_part"/></object></config>)";
  CHECK_THROWS_WITH(load_3mf(model_xml(resources, items), {{"Metadata/model_settings.config", settings}}),
                    has_text("the limit is 100000"));
}

TEST_CASE("3MF items past the limit are refused before any is placed") {
  std::string items;
  for (int i = 0; i <= limits::kPlacedObjects; ++i) {
    items += R"(<item objectid="9"/>)";
  }
  CHECK_THROWS_WITH(load_3mf(model_xml("", items)), has_text("has 100001 items"));
}

TEST_CASE("a damaged 3MF archive is refused") {
  std::string archive = zip_file({{"3D/3dmodel.model", model_xml(object_xml(1, tetrahedron_xml()))}});
  CHECK_THROWS_WITH(load_text("a.3mf", archive.substr(0, archive.size() - 30)), has_text("cut short"));
  CHECK_THROWS_WITH(load_text("a.3mf", "solid a"), has_text("not a zip archive"));
  CHECK_THROWS_WITH(load_text("a.3mf", zip_file({{"a.stl", ""}})), has_text("has no model part"));
  archive[archive.find("z=\"3\"") + 3] = '4';
  CHECK_THROWS_WITH(load_text("a.3mf", archive), has_text("checksum is wrong"));
}

}  // namespace celrast::test
