#include "assets/formats/fbx/meshes.h"

#include <algorithm>

#include "assets/formats/common/corners.h"
#include "assets/formats/common/positions.h"
#include "assets/formats/fbx/polygons.h"
#include "assets/formats/fbx/syntax/arrays.h"
#include "assets/mesh/polygon.h"
#include "assets/mesh/wires.h"
#include "assets/model/assemble.h"
#include "base/limits.h"

namespace celrast::fbx {
namespace {

/// Makes a mesh with a vertex for each corner of a geometry's polygons.
class CornerReader {
 public:
  CornerReader(Model& model, const Document& document, const Object& geometry, const Polygons& polygons)
      : model_(model), document_(document), geometry_(geometry), polygons_(polygons) {}

  /// `slots` has the node's materials, and null if it has none.
  Mesh read(std::span<const Float4> positions, std::span<const Object* const> slots, Materials& materials) && {
    mesh_.positions.resize(polygons_.points.size());
    std::ranges::transform(polygons_.points, mesh_.positions.begin(), [&](std::uint32_t p) { return positions[p]; });
    const std::vector<std::uint32_t> polygon_materials = read_materials(slots, materials);
    read_normals(positions);
    read_colors();
    read_uvs(polygon_materials, materials);
    triangulate(positions, polygon_materials);
    return std::move(mesh_);
  }

 private:
  LayerElement element(std::string_view name, std::string_view values, std::string_view indices, std::size_t width) {
    return {document_, (*geometry_.record)[name], polygons_, values, indices, width};
  }

  void report_damage(const LayerElement& layer, const std::string& what) {
    if (layer.is_damaged()) {
      warn(model_, "some faces have " + what + " that are out of range, and are drawn without");
    }
  }

  /// Calls `use(corner, value)` for each corner that has a value.
  template <class Use>
  void for_each_value(LayerElement& layer, const Use& use) {
    for (std::uint32_t polygon = 0; polygon < polygons_.size(); ++polygon) {
      for (std::uint32_t corner = polygons_.starts[polygon]; corner < polygons_.starts[polygon + 1]; ++corner) {
        if (const float* value = layer.at(polygon, corner)) {
          use(corner, value);
        }
      }
    }
  }

  std::vector<std::uint32_t> read_materials(std::span<const Object* const> slots, Materials& materials) {
    LayerElement layer = element("LayerElementMaterial", "Materials", "", 1);
    std::vector<std::optional<std::uint32_t>> known(slots.size());
    std::vector<std::uint32_t> result(polygons_.size());
    for (std::uint32_t polygon = 0; polygon < polygons_.size(); ++polygon) {
      const float* given = layer.at(polygon, polygons_.starts[polygon]);
      const bool valid = given != nullptr && *given >= 0 && *given < static_cast<float>(slots.size());
      const std::size_t slot = valid ? static_cast<std::size_t>(*given) : 0;
      result[polygon] = known[slot] ? *known[slot] : materials.add(slots[slot]);
      known[slot] = result[polygon];
    }
    return result;
  }

  void read_normals(std::span<const Float4> positions) {
    LayerElement layer = element("LayerElementNormal", "Normals", "NormalsIndex", 3);
    if (layer.empty()) {
      mesh_.normals = normals_from_smoothing(document_, geometry_, polygons_, positions);
      return;
    }
    mesh_.normals.resize(mesh_.positions.size());
    for_each_value(layer, [&](std::uint32_t corner, const float* n) { mesh_.normals[corner] = {n[0], n[1], n[2]}; });
    report_damage(layer, "normals");
  }

  void read_colors() {
    LayerElement layer = element("LayerElementColor", "Colors", "ColorIndex", 4);
    if (layer.empty()) {
      return;
    }
    constexpr Float4 kUncolored{1, 1, 1, 1};
    mesh_.colors.assign(mesh_.positions.size(), kUncolored);
    bool lit = false;
    for_each_value(layer, [&](std::uint32_t corner, const float* c) {
      const auto unit = [](float value) { return value > 0 ? std::min(value, 1.0F) : 0; };
      mesh_.colors[corner] = {unit(c[0]), unit(c[1]), unit(c[2]), 1};
      lit = lit || xyz(mesh_.colors[corner]) != Float3{};
    });
    report_damage(layer, "colours");
    // A set that was made and never painted is all black in Maya, and all white elsewhere.
    if (!lit || std::ranges::all_of(mesh_.colors, [&](const Float4& color) { return color == kUncolored; })) {
      mesh_.colors = {};
    }
    decode_vertex_colors(mesh_.colors);
  }

  /// Each polygon gets the two sets that its material's textures name.
  void read_uvs(std::span<const std::uint32_t> polygon_materials, const Materials& materials) {
    std::map<std::string_view, const Record*> by_name;
    const Record* first = nullptr;
    for (const Record& record : *geometry_.record) {
      if (Keyword(record.name) == "LayerElementUV") {
        by_name.try_emplace(record["Name"].text(), &record);
        first = first == nullptr || record.integer() < first->integer() ? &record : first;
      }
    }
    if (first == nullptr) {
      return;
    }
    std::map<const Record*, LayerElement> layers;
    const auto layer_named = [&](std::string_view name) {
      const Record* record = !name.empty() && by_name.contains(name) ? by_name[name] : first;
      return &layers.try_emplace(record, document_, *record, polygons_, "UV", "UVIndex", 2).first->second;
    };
    mesh_.uvs.resize(mesh_.positions.size());
    std::array<LayerElement*, 2> sets{};
    for (std::uint32_t polygon = 0; polygon < polygons_.size(); ++polygon) {
      if (polygon == 0 || polygon_materials[polygon] != polygon_materials[polygon - 1]) {
        const std::vector<std::string_view>& names = materials.uv_sets(polygon_materials[polygon]);
        sets = {layer_named(names.empty() ? "" : names.front()), layer_named(names.empty() ? "" : names.back())};
      }
      for (std::uint32_t corner = polygons_.starts[polygon]; corner < polygons_.starts[polygon + 1]; ++corner) {
        const float* a = sets[0]->at(polygon, corner);
        const float* b = sets[1]->at(polygon, corner);
        mesh_.uvs[corner] = {a != nullptr ? a[0] : 0, a != nullptr ? a[1] : 0, b != nullptr ? b[0] : 0,
                             b != nullptr ? b[1] : 0};
      }
    }
    for (const auto& [record, layer] : layers) {
      report_damage(layer, "uvs");
    }
  }

  void triangulate(std::span<const Float4> positions, std::span<const std::uint32_t> polygon_materials) {
    LayerElement holes = element("LayerElementHole", "Hole", "", 1);  // Maya's invisible faces.
    Triangulator triangulator;
    std::vector<std::uint32_t> triangle_materials;
    for (std::uint32_t polygon = 0; polygon < polygons_.size(); ++polygon) {
      const std::uint32_t first = polygons_.starts[polygon];
      const auto points = std::span(polygons_.points).subspan(first, polygons_.starts[polygon + 1] - first);
      if (points.size() < 3) {
        warn(model_, kWiresWarning);
      } else if (const float* hole = holes.at(polygon, first); hole == nullptr || *hole == 0) {
        for (const std::uint32_t corner : triangulator(positions, points)) {
          mesh_.indices.push_back(first + corner);
        }
        triangle_materials.resize(mesh_.indices.size() / 3, polygon_materials[polygon]);
      }
    }
    make_parts(mesh_, triangle_materials);
  }

  Model& model_;
  const Document& document_;
  const Object& geometry_;
  const Polygons& polygons_;
  Mesh mesh_;
};

}  // namespace

const AddedMesh& Meshes::add(const Object& geometry, const Object& node) {
  std::vector<const Object*> materials = node.children_of("Material");
  materials.resize(std::max<std::size_t>(materials.size(), 1));
  const auto [known, is_new] = added_.try_emplace({&geometry, materials});
  if (is_new) {
    known->second = read(geometry, materials);
  }
  return known->second;
}

AddedMesh Meshes::read(const Object& geometry, const std::vector<const Object*>& materials) {
  // From the lengths that the arrays claim, before any is decoded.
  const Record& record = *geometry.record;
  points_ += std::max(array_length(record["Vertices"]) / 3, array_length(record["PolygonVertexIndex"]));
  check_limit(model_, points_, limits::kModelVertices, "vertices or more");

  AddedMesh added;
  std::vector<Float4> positions;
  added.origin = round_near_origin(read_vectors(document_.tree(), record["Vertices"]), positions);
  const Polygons polygons(document_, geometry, positions.size());
  triangles_ += polygons.points.size() - std::min(polygons.points.size(), 2 * polygons.size());
  check_limit(model_, triangles_, limits::kModelTriangles, "triangles or more");

  Mesh mesh = CornerReader(model_, document_, geometry, polygons).read(positions, materials, materials_);
  if (!mesh.indices.empty()) {
    const VertexSources points = merge_corners(mesh, polygons.points);
    ModelMesh deformation;
    added.deformers = read_deformers(model_, document_, geometry, points, positions.size(), deformation, deltas_);
    added.index = model_.meshes.size();
    add_mesh(model_, std::move(mesh), {}, std::move(deformation));
  }
  return added;
}

}  // namespace celrast::fbx
