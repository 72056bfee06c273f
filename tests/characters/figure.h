// A small humanoid as a glTF file, in any naming, rest pose and bone axes. Its maths is Eigen's own, and shares nothing
// with the code under test.
#pragma once

#include <fmt/format.h>

#include <Eigen/Geometry>
#include <numbers>

#include "assets/animation/pose.h"
#include "assets/gltf_file.h"
#include "assets/model/node_tree.h"

namespace celrast::test {

using Turn = Eigen::Quaterniond;

inline Turn about(char axis, double degrees) {
  return Turn(Eigen::AngleAxisd(degrees * std::numbers::pi / 180, Eigen::Vector3d::Unit(axis - 'x')));
}

inline Double3 turned(const Turn& turn, const Double3& v) {
  const Eigen::Vector3d result = turn * Eigen::Vector3d(v.x, v.y, v.z);
  return {result.x(), result.y(), result.z()};
}

inline std::string json_of(const Double3& v) { return fmt::format("[{}, {}, {}]", v.x, v.y, v.z); }
inline std::string json_of(const Turn& q) { return fmt::format("[{}, {}, {}, {}]", q.x(), q.y(), q.z(), q.w()); }

/// In the T-pose the hips are at (0, 1, 0), the head at (0, 1.5, 0), the left arm's joints at x = 0.2, 0.5 and 0.8 with
/// y = 1.4, and the left leg's at y = 1, 0.55 and 0.1 with x = 0.1. All that is times `size`.
class Figure {
 public:
  struct Bone {
    std::string human;  ///< Empty for a node that is no humanoid bone.
    std::string name;
    int parent = -1;
    Double3 offset;                ///< From the parent, in the T-pose.
    Turn rest = Turn::Identity();  ///< From the T-pose to the rest pose, in the parent's T-pose axes.
    Turn axes = Turn::Identity();  ///< The node's own axes in the T-pose.
    std::string more;              ///< Further keys, each after a comma.
  };

  Figure() {
    add("hips", "", {0, 1, 0});
    add("spine", "hips", {0, 0.1, 0});
    add("chest", "spine", {0, 0.1, 0});
    add("neck", "chest", {0, 0.2, 0});
    add("head", "neck", {0, 0.1, 0});
    for (const auto& [side, x] : {std::pair<std::string, double>("left", 1), {"right", -1}}) {
      add(side + "UpperArm", "chest", {0.2 * x, 0.2, 0});
      add(side + "LowerArm", side + "UpperArm", {0.3 * x, 0, 0});
      add(side + "Hand", side + "LowerArm", {0.3 * x, 0, 0});
      add(side + "UpperLeg", "hips", {0.1 * x, 0, 0});
      add(side + "LowerLeg", side + "UpperLeg", {0, -0.45, 0});
      add(side + "Foot", side + "LowerLeg", {0, -0.45, 0});
    }
  }

  /// Returns the new node's number.
  int add(const std::string& name, const std::string& parent, const Double3& offset, std::string more = "") {
    bones.push_back({find_human_bone(name) ? name : "", name, parent.empty() ? -1 : index(parent), offset});
    bones.back().more = std::move(more);
    return static_cast<int>(bones.size()) - 1;
  }

  /// Adds a solid box to a bone.
  void add_box(const std::string& name, const std::string& parent, const Double3& center, const Double3& half) {
    add(name, parent, center, ", 'mesh': 0, 'scale': " + json_of(half * size));
  }

  int index(const std::string& name) const {
    const auto is_it = [&](const Bone& bone) { return bone.human == name || bone.name == name; };
    return static_cast<int>(std::ranges::find_if(bones, is_it) - bones.begin());
  }
  Bone& operator[](const std::string& name) { return bones.at(index(name)); }

  /// Gives every node axes of its own, as modelling programs do.
  void twist_axes(double seed) {
    for (Bone& bone : bones) {
      seed += 47;
      bone.axes = about('x', seed) * about('y', 2 * seed) * about('z', 3 * seed);
    }
  }

  void lower_arms(double degrees) {
    (*this)["leftUpperArm"].rest = about('z', -degrees);
    (*this)["rightUpperArm"].rest = about('z', degrees);
  }

  /// The node's rotation that turns a bone so from the T-pose, relative to its parent.
  Turn rotation(const Bone& bone, const Turn& turn) const {
    return (bone.parent < 0 ? Turn::Identity() : bones[bone.parent].axes).inverse() * turn * bone.axes;
  }

  /// Makes the clip turn a bone from its rest at 0 seconds to `turn` from the T-pose at 1 second.
  void animate(const std::string& name, const Turn& turn) {
    const Bone& bone = (*this)[name];
    Eigen::Matrix<float, 8, 1> keys;
    keys << rotation(bone, bone.rest).coeffs().cast<float>(), rotation(bone, turn).coeffs().cast<float>();
    add_channel(name, "rotation", {keys.data(), keys.data() + keys.size()}, 4);
  }

  /// The same for its translation.
  void move(const std::string& name, const Double3& to) {
    const Float3 a = to_float((*this)[name].offset * size);
    const Float3 b = to_float(to);
    add_channel(name, "translation", {a.x, a.y, a.z, b.x, b.y, b.z}, 3);
  }

  /// The `humanoid` key of VRM 1.0 and of VRM animations.
  std::string humanoid() const {
    std::vector<std::string> entries;
    for (const Bone& bone : bones) {
      if (!bone.human.empty()) {
        entries.push_back(fmt::format("'{}': {{'node': {}}}", bone.human, index(bone.human)));
      }
    }
    return fmt::format("'humanoid': {{'humanBones': {{{}}}}}", fmt::join(entries, ", "));
  }

  /// `extensions` is the inside of that table. The file has a mesh if a node uses one.
  std::string glb(const std::string& extensions = "") const {
    GltfFile out = file;
    std::vector<std::string> nodes;
    for (const Bone& bone : bones) {
      std::vector<int> children;
      for (int i = 0; i < std::ssize(bones); ++i) {
        if (bones[i].parent == static_cast<int>(nodes.size())) {
          children.push_back(i);
        }
      }
      const Turn parent = bone.parent < 0 ? Turn::Identity() : bones[bone.parent].axes;
      nodes.push_back(fmt::format("{{'name': '{}', 'translation': {}, 'rotation': {}, 'children': [{}]{}}}", bone.name,
                                  json_of(turned(parent.inverse(), bone.offset * size)),
                                  json_of(rotation(bone, bone.rest)), fmt::join(children, ", "), bone.more));
    }
    out.nodes = fmt::format("{}", fmt::join(nodes, ", "));
    out.attributes =
        "'POSITION': " +
        out.floats({-1, -1, -1, 1, -1, -1, -1, 1, -1, 1, 1, -1, -1, -1, 1, 1, -1, 1, -1, 1, 1, 1, 1, 1}, 3);
    out.primitive +=
        ", 'indices': " + out.accessor<std::uint8_t>({0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4,
                                                      2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7, 5},
                                                     5121, 1);
    if (!channels_.empty()) {
      out.add("animations", fmt::format("{{'name': 'Act', 'samplers': [{}], 'channels': [{}]}}",
                                        fmt::join(samplers_, ", "), fmt::join(channels_, ", ")));
    }
    out.top = ", 'extensions': {" + extensions + "}";
    return out.glb();
  }

  /// As a VRM 1.0 avatar. Each argument is further keys, each after a comma.
  std::string vrm(const std::string& in_vrm = "", const std::string& extensions = "") const {
    return glb("'VRMC_vrm': {" + humanoid() + in_vrm + "}" + extensions);
  }
  std::string vrma(const std::string& more = "") const {
    return glb("'VRMC_vrm_animation': {" + humanoid() + more + "}");
  }

  std::vector<Bone> bones;
  double size = 1;
  GltfFile file;

 private:
  void add_channel(const std::string& name, const std::string& path, const std::vector<float>& values,
                   std::size_t width) {
    const std::string times = file.floats({0, 1}, 1);
    channels_.push_back(
        fmt::format("{{'sampler': {}, 'target': {{'node': {}, 'path': '{}'}}}}", samplers_.size(), index(name), path));
    samplers_.push_back(fmt::format("{{'input': {}, 'output': {}}}", times, file.floats(values, width)));
  }

  std::vector<std::string> samplers_;
  std::vector<std::string> channels_;
};

/// A figure with a head that can be seen, and so can be drawn.
inline Figure solid_figure(double size = 1) {
  Figure figure;
  figure.size = size;
  figure.add_box("skull", "head", {0, 0.1, 0}, {0.1, 0.12, 0.1});
  return figure;
}

inline std::shared_ptr<const Model> model_of(const std::string& name, std::string_view bytes) {
  return AssetCache().model(TemporaryFolder().write(name, bytes));
}

inline Pose playing(std::shared_ptr<const Model> file, double time = 1) {
  return {.animation = "0", .time = time, .animation_files = {std::move(file)}};
}

/// Where a model's nodes are in a pose.
class Posed {
 public:
  Posed(std::shared_ptr<const Model> model, const Pose& pose)
      : model_(std::move(model)), posed_(pose_model(*model_, pose)) {}

  const Affine& operator[](std::string_view node) const { return posed_.nodes[find_node(*model_, node).value()]; }
  Double3 at(std::string_view node) const { return (*this)[node].origin; }
  const PosedModel& posed() const { return posed_; }

 private:
  std::shared_ptr<const Model> model_;
  PosedModel posed_;
};

}  // namespace celrast::test
