#include "assets/animation/humanoid/head_shape.h"

#include <algorithm>

#include "assets/animation/skeleton/rest_points.h"

namespace celrast {
namespace {

template <class Wanted>
Box box_of_points(std::span<const Double3> points, const Wanted& wanted) {
  Box box;
  for (const Double3& point : points) {
    if (wanted(point)) {
      box.add(point);
    }
  }
  return box;
}

HeadShape measure_head(const Model& model, const Rig& rig) {
  const std::shared_ptr<const NodePose> rest = rest_pose(model);
  const Affine to_figure = to_affine(rig.facing().conjugate());
  const auto at = [&](HumanBone which) { return to_figure.point(rest->position(rig.bones()[which].value())); };
  const Double3 joint = at(bone::kHead);
  std::vector<Double3> all;
  std::vector<Double3> skull;  // Without what hangs from bones of its own, as swinging hair and hats do.
  for (const RestPoints& mesh : *rest_points(model)) {
    for (std::size_t i = 0; i < mesh.positions.size(); ++i) {
      if (const std::optional<HumanBone> which = rig.bone_above(mesh.carriers[i]); is_of_head(which)) {
        all.push_back(to_figure.point(mesh.positions[i]));
        if (rig.bones()[which.value()] == mesh.carriers[i]) {
          skull.push_back(all.back());
        }
      }
    }
  }
  const Box upper = box_of_points(all, [&](const Double3& p) { return p.y >= joint.y; });
  if (upper.empty() || !(upper.high.y > joint.y)) {
    const double height = 0.27 * rig.hips_height();  // An adult's.
    return {joint - Double3{0, 0.2 * height, 0}, height, 0.4 * height, 0.5 * height};
  }

  // The chin is the lowest point in front of the neck and near the middle, where no hair hangs.
  const double reach = upper.high.y - joint.y;
  const Box jaw = box_of_points(skull.empty() ? all : skull, [&](const Double3& p) {
    return p.z > joint.z && std::abs(p.x - joint.x) < 0.1 * reach;
  });
  const double chin = std::clamp(jaw.low.y, joint.y - 0.4 * reach, joint.y);

  // A head is no more than so many times as high as its face is wide, or as its eyes are above its chin.
  const Box cheeks = box_of_points(all, [&](const Double3& p) { return p.y >= chin && p.y < joint.y + 0.35 * reach; });
  const double width = cheeks.empty() ? Box::kInfinity : cheeks.high.x - cheeks.low.x;
  double height = std::clamp(1.7 * width, 0.5 * (upper.high.y - chin), upper.high.y - chin);
  double eye_level = rig.bones()[bone::kEye] ? at(bone::kEye).y - chin : 0;
  if (eye_level > 0.12 * height && eye_level < 0.8 * height) {
    height = std::min(height, 3.8 * eye_level);
  } else {
    eye_level = 0.35 * height;
  }
  // That leaves out ears, which are flat, and a hat's tip, which is thin. What is thick both ways is a long head.
  const Box above = box_of_points(all, [&](const Double3& p) { return p.y > chin + height; });
  if (!above.empty() && std::min(above.high.x - above.low.x, above.high.z - above.low.z) > 0.7 * width) {
    height = above.high.y - chin;
  }
  const double half_width = std::min(std::max(upper.high.x - joint.x, joint.x - upper.low.x), 0.75 * height);
  // A ponytail must not pull the middle backwards.
  const double middle = std::clamp(upper.center().z, joint.z, joint.z + 0.5 * height);
  return {{joint.x, chin, middle}, height, half_width, eye_level};
}

}  // namespace

HeadShape head_shape(const Model& model, const Rig& rig) {
  return *model.derived.get("head" + rig.key(), [&] { return std::make_shared<HeadShape>(measure_head(model, rig)); });
}

}  // namespace celrast
