#include "assets/animation/face.h"

#include <algorithm>
#include <map>

#include "assets/animation/humanoid/head_shape.h"
#include "assets/animation/names.h"
#include "assets/animation/skeleton/rest_points.h"

namespace celrast {
namespace {

/// In figure space.
struct HeadTriangle {
  Double3 corner;
  Double3 first_edge;
  Double3 second_edge;
  std::size_t material;

  /// How far along a ray it lies, if the ray's line meets it (Möller and Trumbore, 1997).
  std::optional<double> distance(const Double3& origin, const Double3& direction) const {
    const Double3 p = cross(direction, second_edge);
    const Double3 offset = origin - corner;
    const Double3 q = cross(offset, first_edge);
    const double determinant = dot(first_edge, p);
    const double u = dot(offset, p) / determinant;
    const double v = dot(direction, q) / determinant;
    return u >= 0 && v >= 0 && u + v <= 1 ? std::optional(dot(second_edge, q) / determinant) : std::nullopt;
  }
};

bool is_blended(const ModelMaterial& material) {
  const Value* mode = material.keys.find("alpha_mode");
  return mode != nullptr && std::get<std::string>(mode->data) == "blend";
}

/// Those that cast shadows, and that the head carries.
std::vector<HeadTriangle> head_triangles(const Model& model, const Rig& rig, const std::vector<bool>& hidden) {
  const Affine to_figure = to_affine(rig.facing().conjugate());
  std::vector<HeadTriangle> triangles;
  for (const RestPoints& points : *rest_points(model)) {
    const Mesh& mesh = *model.meshes[model.nodes[points.node].mesh.value()].mesh;
    for (const MeshPart& part : mesh.parts) {
      if (hidden[points.node] || is_blended(model.materials[part.material])) {
        continue;
      }
      for (std::size_t triangle = part.first_triangle; triangle < part.first_triangle + part.triangle_count;
           ++triangle) {
        const auto corner = [&](int i) { return to_figure.point(points.positions[mesh.indices[3 * triangle + i]]); };
        if (is_of_head(rig.bone_above(points.carriers[mesh.indices[3 * triangle]]))) {
          triangles.push_back({corner(0), corner(1) - corner(0), corner(2) - corner(0), part.material});
        }
      }
    }
  }
  return triangles;
}

Face look_at_face(const Model& model, const Rig& rig, const std::vector<bool>& hidden, const Double3& to_light) {
  constexpr int kProbesAcross = 7;
  constexpr double kLeastShare = 0.15;
  const HeadShape head = head_shape(model, rig);
  const std::vector<HeadTriangle> triangles = head_triangles(model, rig, hidden);
  std::map<std::size_t, std::vector<Double3>> seen;  // By material.
  double hits = 0;
  for (int probe = 0; probe < kProbesAcross * kProbesAcross; ++probe) {
    const auto share = [](int step) { return static_cast<double>(step) / (kProbesAcross - 1); };
    const Double3 place = head.chin + Double3{0.37 * head.height * (share(probe % kProbesAcross) - 0.49),
                                              head.eye_level * (0.3 + 0.8 * share(probe / kProbesAcross)), 0};
    const HeadTriangle* front = nullptr;
    double ahead = -Box::kInfinity;
    for (const HeadTriangle& triangle : triangles) {
      if (const double distance = triangle.distance(place, {0, 0, 1}).value_or(ahead); distance > ahead) {
        ahead = distance;
        front = &triangle;
      }
    }
    if (front != nullptr) {
      seen[front->material].push_back(place + Double3{0, 0, ahead});
      ++hits;
    }
  }
  Face face;
  for (const auto& [material, points] : seen) {
    if (static_cast<double>(points.size()) < kLeastShare * hits) {
      continue;
    }
    face.materials.push_back(material);
    for (const Double3& point : points) {
      const auto shades = [&, own = material](const HeadTriangle& triangle) {
        return triangle.material != own && triangle.distance(point, to_light) > 0.02 * head.height;
      };
      face.shaded_share += std::ranges::any_of(triangles, shades) ? 1 / hits : 0;
    }
  }
  return face;
}

}  // namespace

Face find_face(const Model& model, const Pose& pose, const Double3& to_light) {
  const std::shared_ptr<const Rig> rig = find_rig(model, pose.bone_map);
  std::string key = "face" + rig->key() + std::string(reinterpret_cast<const char*>(&to_light), sizeof to_light);
  key.append(pose.scene.value_or("")) += '\0';
  for (const std::string& pattern : pose.hide) {
    key.append(pattern) += '\0';
  }
  return *model.derived.get(
      key, [&] { return std::make_shared<Face>(look_at_face(model, *rig, hidden_nodes(model, pose), to_light)); });
}

}  // namespace celrast
