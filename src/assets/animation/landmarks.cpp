#include "assets/animation/landmarks.h"

#include <algorithm>

#include "assets/animation/humanoid/head_shape.h"
#include "assets/animation/humanoid/stance.h"
#include "assets/animation/names.h"
#include "assets/animation/skeleton/rest_points.h"
#include "base/text.h"

namespace celrast {

void list_human_bones(Model& model) {
  const std::shared_ptr<const Rig> rig = find_rig(model);
  for (HumanBone which = 0; rig && which < bone::kCount; ++which) {
    if (const std::optional<std::size_t> node = rig->bones()[which]) {
      model.info.humanoid.emplace_back(human_bone_names()[which], model.nodes[*node].name);
    }
  }
}

std::optional<std::size_t> find_human_node(const Model& model, const Pose& pose, std::string_view bone) {
  const std::optional<HumanBone> which = find_human_bone(bone);
  const std::shared_ptr<const Rig> rig = which ? find_rig(model, pose.bone_map) : nullptr;
  return rig && which ? rig->bones()[*which] : std::nullopt;
}

std::optional<std::size_t> find_node_or_bone(const Model& model, const Pose& pose, std::string_view name) {
  const std::optional<std::size_t> node = find_node(model, name);
  return node ? node : find_human_node(model, pose, name);
}

std::optional<std::size_t> find_head_by_name(const Model& model) {
  const auto found = std::ranges::find_if(
      model.nodes, [](const Node& node) { return lower_case(node.name).find("head") != std::string::npos; });
  return found == model.nodes.end() ? std::nullopt : std::optional<std::size_t>(found - model.nodes.begin());
}

Affine socket_of(const Model& model, const Pose& pose, std::string_view name) {
  const std::size_t node = find_node_or_bone(model, pose, name).value();
  const double scale = scale_of(rest_pose(model)->to_model[node]);
  NodeState socket;
  socket.scale = socket.scale * (std::isnormal(scale) ? 1 / scale : 1);
  if (const std::optional<HumanBone> which = find_human_bone(name);
      which && find_human_node(model, pose, name) == node) {
    const std::shared_ptr<const Rig> rig = find_rig(model, pose.bone_map);
    socket.rotation =
        from_eigen(Quaternion(rig->orientation_for(*which, Quaternion::Identity()).conjugate() * rig->facing()));
  }
  return to_affine(socket);
}

std::optional<Affine> figure_axes(const Model& model, const Pose& pose) {
  const std::shared_ptr<const Rig> rig = find_rig(model, pose.bone_map);
  return rig ? std::optional(to_affine(rig->facing())) : std::nullopt;
}

bool rests_with_arms_out(const Model& model, const Pose& pose) {
  const std::shared_ptr<const Rig> rig = find_rig(model, pose.bone_map);
  return rig && rests_with_arms_out(model, *rig);
}

Affine head_axes(const Model& model, const Pose& pose, std::span<const Affine> nodes) {
  const std::optional<std::size_t> head = find_human_node(model, pose, "head");
  if (!head) {
    return {};
  }
  return to_affine(rotation_of(nodes[*head]) * rest_pose(model)->orientation(*head).conjugate() *
                   find_rig(model, pose.bone_map)->facing());
}

Portrait find_portrait(const Model& model, const Pose& pose, std::span<const Affine> nodes, bool bust) {
  const std::shared_ptr<const Rig> rig = find_rig(model, pose.bone_map);
  const std::shared_ptr<const NodePose> rest = rest_pose(model);
  const auto at = [&](HumanBone which) {
    return rig->facing().conjugate() * rest->position(rig->bones()[which].value());
  };
  // Takes a point of figure space at rest to where a bone has carried it.
  const auto carried = [&](HumanBone which, const Double3& point) {
    const std::size_t node = rig->bones()[which].value();
    return (nodes[node] * inverse(rest->to_model[node])).point(rig->facing() * point);
  };
  const HeadShape head = head_shape(model, *rig);
  const Double3 top = head.chin + Double3{0, head.height, 0};
  Double3 bottom = head.chin - Double3{0, 0.16 * head.height, 0};
  const double half_width = 1.08 * head.half_width;  // Seen from one side, the nearer ear lies farther out.
  if (!bust) {
    return {carried(bone::kHead, (top + bottom) * 0.5), half_width, (top.y - bottom.y) / 2};
  }
  const Double3 shoulder = at(bone::kUpperArm);
  bottom.y = std::min(bottom.y, shoulder.y) - 0.45 * std::abs(shoulder.y - at(bone::kUpperLeg).y);
  return {(carried(bone::kHead, top) + carried(human_parent(bone::kNeck, rig->bones()).value(), bottom)) * 0.5,
          std::max(half_width, 1.7 * std::abs(shoulder.x - top.x)), (top.y - bottom.y) / 2};
}

NodePoints points_under(const Model& model, const Pose& pose, std::span<const Affine> nodes, std::size_t node) {
  const std::shared_ptr<const NodePose> rest = rest_pose(model);
  const std::vector<bool> hidden = hidden_nodes(model, pose);
  const std::size_t end = subtree_end(model, node);
  const auto is_under = [&](std::size_t other) { return other >= node && other < end; };
  std::vector<Affine> from_rest;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    from_rest.push_back(nodes[i] * inverse(rest->to_model[i]));
  }
  NodePoints points;
  for (const RestPoints& mesh : *rest_points(model)) {
    const auto add = [&](std::size_t vertex) {
      points.resting.push_back(mesh.positions[vertex]);
      points.posed.push_back(from_rest[mesh.carriers[vertex]].point(mesh.positions[vertex]));
    };
    for (std::size_t i = 0; !hidden[mesh.node] && i < mesh.positions.size(); ++i) {
      if (is_under(mesh.node) || is_under(mesh.carriers[i])) {
        add(i);
      }
    }
    for (const TriangleRun& run : model.nodes[node].runs) {  // A group of an OBJ file.
      std::ranges::for_each(
          std::span(model.meshes[0].mesh->indices).subspan(std::size_t{3} * run.first, std::size_t{3} * run.count),
          add);
    }
  }
  return points;
}

}  // namespace celrast
