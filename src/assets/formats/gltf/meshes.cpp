#include "assets/formats/gltf/meshes.h"

#include <algorithm>
#include <numeric>
#include <set>

#include "assets/formats/gltf/container/draco.h"
#include "assets/formats/gltf/container/json.h"
#include "assets/mesh/wires.h"
#include "assets/model/assemble.h"
#include "base/limits.h"

namespace celrast::gltf {
namespace {

constexpr const char* kDraco = "KHR_draco_mesh_compression";

bool has_faces(const spec::Primitive& primitive) { return primitive.mode >= spec::kTriangles; }

bool is_drawn(const Model& model, const spec::Primitive& primitive) {
  return (model.wires || has_faces(primitive)) && primitive.attributes.contains("POSITION");
}

/// Primitives with the same key use the same vertices, as all those of a VRM 0.x mesh do.
auto vertex_key(const spec::Primitive& primitive, int second_uv_set) {
  return std::tuple(primitive.attributes, primitive.targets, second_uv_set,
                    primitive.extensions[kDraco]["bufferView"].integer());
}

using VertexKey = decltype(vertex_key({}, 0));

std::vector<std::uint32_t> to_triangles(std::vector<std::uint32_t> indices, int mode) {
  if (mode == spec::kTriangles) {
    indices.resize(indices.size() / 3 * 3);
    return indices;
  }
  std::vector<std::uint32_t> triangles;
  if (mode < spec::kTriangles) {
    const std::size_t reach = mode == spec::kPoints ? 0 : 1;
    for (std::size_t i = reach; i < indices.size(); i += mode == spec::kLines ? 2 : 1) {
      add_wire(triangles, indices[i - reach], indices[i]);
    }
    if (mode == spec::kLineLoop && indices.size() > 2) {
      add_wire(triangles, indices.back(), indices.front());
    }
    return triangles;
  }
  for (std::size_t i = 2; i < indices.size(); ++i) {
    const std::size_t odd = i % 2;
    if (mode == spec::kTriangleStrip) {
      triangles.insert(triangles.end(), {indices[i - 2], indices[i - 1 + odd], indices[i - odd]});
    } else {
      triangles.insert(triangles.end(), {indices[i - 1], indices[i], indices[0]});
    }
  }
  return triangles;
}

/// Joins the primitives of one mesh.
class MeshBuilder {
 public:
  MeshBuilder(Model& model, const Document& document, Buffers& buffers, const spec::Mesh& source)
      : model_(model), gltf_(document.gltf), buffers_(buffers), accessors_(model, document, buffers) {
    for (const spec::Primitive& primitive : source.primitives) {
      deformation_.targets.resize(std::max(deformation_.targets.size(), primitive.targets.size()));
      constexpr std::size_t kMostJointSets = 8;
      while (joint_sets_ < kMostJointSets && primitive.attributes.contains("JOINTS_" + std::to_string(joint_sets_))) {
        ++joint_sets_;
      }
    }
    deformation_.influences_per_vertex = 4 * joint_sets_;
  }

  void add(const spec::Primitive& primitive, std::string where, std::uint32_t material, int second_uv_set) {
    primitive_ = &primitive;
    where_ = std::move(where);
    draco_.reset();
    if (const Field draco = primitive.extensions[kDraco]; draco) {
      draco_ = DracoMesh::decode(buffers_.view(draco["bufferView"].integer()));
      if (!draco_) {
        fail(model_, where_, "has damaged Draco data");
      }
    }
    const auto [known, is_new] = vertex_sets_.try_emplace(vertex_key(primitive, second_uv_set));
    if (is_new) {
      add_vertices(second_uv_set);
      known->second = vertices_;
    }
    vertices_ = known->second;
    add_triangles(material);
  }

  void finish() && {
    const std::size_t count = mesh_.positions.size();
    for (std::vector<Float4>* attribute : {&mesh_.normals, &mesh_.uvs, &mesh_.tangents}) {
      attribute->resize(attribute->empty() ? 0 : count);
    }
    mesh_.colors.resize(mesh_.colors.empty() ? 0 : count, kWhite);
    add_mesh(model_, std::move(mesh_), {}, std::move(deformation_));
  }

 private:
  static constexpr Float4 kWhite{1, 1, 1, 1};

  struct Range {
    std::size_t first = 0;
    std::size_t count = 0;
  };

  /// Empty if the primitive has no such attribute.
  std::vector<Float4> read_attribute(const std::string& name, int least, int most) {
    const auto accessor = primitive_->attributes.find(name);
    if (accessor == primitive_->attributes.end()) {
      return {};
    }
    const int id = primitive_->extensions[kDraco]["attributes"][name].integer();
    std::optional<std::vector<Float4>> values = draco_ && id >= 0
                                                    ? draco_->vectors(id, gltf_.accessors[accessor->second].normalized)
                                                    : accessors_.vectors(accessor->second, least, most);
    if (!values) {
      fail(model_, where_, "has no sound " + name + " in its Draco data");
    }
    if (name != "POSITION") {
      check_count(name, values->size());
    }
    return std::move(*values);
  }

  void check_count(const std::string& name, std::size_t count) const {
    if (count != vertices_.count) {
      fail(model_, where_,
           "has " + std::to_string(vertices_.count) + " positions but " + std::to_string(count) + " of " + name);
    }
  }

  /// Earlier primitives that lacked the attribute get `filler`.
  void append(std::vector<Float4>& attribute, std::vector<Float4> values, const Float4& filler = {}) const {
    if (vertices_.first == 0) {
      attribute = std::move(values);
    } else if (!values.empty()) {
      attribute.resize(vertices_.first, filler);
      attribute.insert(attribute.end(), values.begin(), values.end());
    }
  }

  void add_vertices(int second_uv_set) {
    std::vector<Float4> positions = read_attribute("POSITION", 3, 3);
    vertices_ = {mesh_.positions.size(), positions.size()};
    check_limit(model_, vertices_.first + vertices_.count, limits::kModelVertices, "vertices or more");
    append(mesh_.positions, std::move(positions));
    append(mesh_.normals, read_attribute("NORMAL", 3, 3));
    if (primitive_->attributes.contains("NORMAL")) {
      append(mesh_.tangents, read_attribute("TANGENT", 4, 4));
    }
    append(mesh_.colors, read_attribute("COLOR_0", 3, 4), kWhite);

    std::vector<Float4> uvs = read_attribute("TEXCOORD_0", 2, 2);
    const std::vector<Float4> second = read_attribute("TEXCOORD_" + std::to_string(second_uv_set), 2, 2);
    uvs.resize(std::max(uvs.size(), second.size()));
    for (std::size_t i = 0; i < uvs.size(); ++i) {
      const Float4& other = second.empty() ? uvs[i] : second[i];
      uvs[i] = {uvs[i].x, 1 - uvs[i].y, other.x, 1 - other.y};  // glTF counts v from the top.
    }
    append(mesh_.uvs, std::move(uvs));
    add_influences();
    add_targets();
  }

  void add_influences() {
    const std::size_t width = deformation_.influences_per_vertex;
    deformation_.influences.resize(mesh_.positions.size() * width);
    for (std::size_t set = 0; set < joint_sets_; ++set) {
      const std::vector<Float4> joints = read_attribute("JOINTS_" + std::to_string(set), 4, 4);
      const std::vector<Float4> weights = read_attribute("WEIGHTS_" + std::to_string(set), 4, 4);
      for (std::size_t i = 0; i < std::min(joints.size(), weights.size()); ++i) {
        Influence* influence = &deformation_.influences[(vertices_.first + i) * width + 4 * set];
        for (const auto component : {&Float4::x, &Float4::y, &Float4::z, &Float4::w}) {
          const float joint = joints[i].*component;
          if (const float weight = weights[i].*component; weight > 0 && std::isfinite(weight)) {
            *influence = {joint >= 0 && joint < 1e9F ? static_cast<std::uint32_t>(joint) : 1'000'000'000, weight};
          }
          ++influence;
        }
      }
    }
  }

  void add_targets() {
    for (std::size_t target = 0; target < primitive_->targets.size(); ++target) {
      const auto read_deltas = [&](const std::string& name) {
        const auto accessor = primitive_->targets[target].find(name);
        if (accessor == primitive_->targets[target].end()) {
          return std::vector<Float4>(vertices_.count);
        }
        check_count("a morph target's " + name, gltf_.accessors[accessor->second].count);
        return accessors_.vectors(accessor->second, 3, 3);
      };
      const std::vector<Float4> positions = read_deltas("POSITION");
      const std::vector<Float4> normals = read_deltas("NORMAL");
      for (std::size_t i = 0; i < vertices_.count; ++i) {
        if (xyz(positions[i]) != Float3{} || xyz(normals[i]) != Float3{}) {
          deformation_.targets[target].deltas.push_back(
              {static_cast<std::uint32_t>(vertices_.first + i), xyz(positions[i]), xyz(normals[i])});
        }
      }
    }
  }

  void add_triangles(std::uint32_t material) {
    std::vector<std::uint32_t> indices;
    if (draco_) {
      indices = draco_->indices();
    } else if (primitive_->indices >= 0) {
      indices = accessors_.indices(primitive_->indices);
    } else {
      indices.resize(vertices_.count);
      std::iota(indices.begin(), indices.end(), 0U);
    }
    const int mode = draco_ ? spec::kTriangles : primitive_->mode;
    if (mode == spec::kTriangles && indices.size() % 3 != 0) {
      warn(model_, where_ + " ends with part of a triangle, which is not drawn");
    }
    indices = to_triangles(std::move(indices), mode);
    for (std::uint32_t& index : indices) {
      if (index >= vertices_.count) {
        fail(model_, where_, "uses vertex " + std::to_string(index) + ", but has " + std::to_string(vertices_.count));
      }
      index += static_cast<std::uint32_t>(vertices_.first);
    }
    if (indices.empty()) {
      return;
    }
    check_limit(model_, (mesh_.indices.size() + indices.size()) / 3, limits::kModelTriangles, "triangles or more");
    if (mesh_.parts.empty() || mesh_.parts.back().material != material) {
      mesh_.parts.push_back({static_cast<std::uint32_t>(mesh_.indices.size() / 3), 0, material});
    }
    mesh_.parts.back().triangle_count += static_cast<std::uint32_t>(indices.size() / 3);
    mesh_.indices.insert(mesh_.indices.end(), indices.begin(), indices.end());
  }

  Model& model_;
  const spec::File& gltf_;
  Buffers& buffers_;
  Accessors accessors_;
  Mesh mesh_;
  ModelMesh deformation_;
  std::size_t joint_sets_ = 0;
  std::map<VertexKey, Range> vertex_sets_;

  // The primitive in hand.
  const spec::Primitive* primitive_ = nullptr;
  std::string where_;
  std::optional<DracoMesh> draco_;
  Range vertices_;
};

/// How many points, lines or triangles to_triangles() makes of so many indices.
std::size_t element_count(std::size_t indices, int mode) {
  switch (mode) {
    case spec::kPoints:
      return indices;
    case spec::kLines:
      return indices / 2;
    case spec::kLineLoop:
      return indices > 2 ? indices : indices / 2;
    case spec::kLineStrip:
      return std::max<std::size_t>(indices, 1) - 1;
    case spec::kTriangles:
      return indices / 3;
    default:
      return std::max<std::size_t>(indices, 2) - 2;
  }
}

/// From the counts alone, before anything is read.
void check_limits(const Model& model, const spec::File& gltf) {
  std::uint64_t vertices = 0;
  std::uint64_t triangles = 0;
  std::uint64_t morphed = 0;
  for (const spec::Mesh& mesh : gltf.meshes) {
    std::set<VertexKey> counted;
    std::uint64_t wires = 0;
    for (const spec::Primitive& primitive : mesh.primitives) {
      if (is_drawn(model, primitive)) {
        const std::size_t positions = gltf.accessors[primitive.attributes.at("POSITION")].count;
        const std::size_t corners = primitive.indices >= 0 ? gltf.accessors[primitive.indices].count : positions;
        (model.wires ? wires : triangles) += element_count(corners, primitive.mode);
        if (counted.insert(vertex_key(primitive, 0)).second) {
          vertices += positions;
          morphed += positions * primitive.targets.size();
        }
      }
    }
    check_wire_limit(model, wires);
    triangles += wires;
  }
  check_limit(model, triangles, limits::kModelTriangles, "triangles");
  check_limit(model, vertices, limits::kModelVertices, "vertices");
  check_limit(model, morphed, limits::kModelVertices, "vertices in morph targets");
}

}  // namespace

void read_meshes(Model& model, const Document& document, Buffers& buffers, std::span<const int> second_uv_sets) {
  model.wires = std::none_of(document.gltf.meshes.begin(), document.gltf.meshes.end(), [](const spec::Mesh& mesh) {
    return std::any_of(mesh.primitives.begin(), mesh.primitives.end(), has_faces);
  });
  check_limits(model, document.gltf);
  for (const spec::Mesh& mesh : document.gltf.meshes) {
    MeshBuilder builder(model, document, buffers, mesh);
    for (std::size_t i = 0; i < mesh.primitives.size(); ++i) {
      const spec::Primitive& primitive = mesh.primitives[i];
      const std::string where = item("meshes", model.meshes.size()) + item(".primitives", i);
      if (primitive.mode > spec::kTriangleFan) {
        fail(model, where, "has the unknown mode " + std::to_string(primitive.mode));
      }
      if (is_drawn(model, primitive)) {
        const std::size_t material = primitive.material >= 0 ? primitive.material : second_uv_sets.size() - 1;
        builder.add(primitive, where, static_cast<std::uint32_t>(material), second_uv_sets[material]);
      } else {
        warn(model,
             primitive.attributes.contains("POSITION") ? kWiresWarning : where + " has no positions and is not drawn");
      }
    }
    std::move(builder).finish();
  }
}

}  // namespace celrast::gltf
