// A take, which FBX calls an animation stack: layers of curves on the properties of objects.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "assets/formats/fbx/curve.h"
#include "assets/model/model_data.h"

namespace celrast::fbx {

/// The order in which Euler angles turn about the fixed axes.
enum class RotationOrder { kXyz, kXzy, kYzx, kYxz, kZxy, kZyx };

/// From degrees about X, Y and Z.
Rotation from_euler(const Double3& degrees, RotationOrder order = RotationOrder::kXyz);

/// What a take does to one property of up to three numbers. Each function takes the value that the property has when it
/// is not animated, and returns it if the track is empty.
class Track {
 public:
  bool empty() const { return layers_.empty(); }

  Double3 value(const Double3& rest, double time) const { return accumulate(rest, time, false); }
  /// Layers may multiply scales, and compose rotations, where they add other values.
  Double3 scale(const Double3& rest, double time) const { return accumulate(rest, time, true); }
  Rotation rotation(const Double3& rest, RotationOrder order, double time) const;

  /// Adds those that are not constant.
  void add_curves(std::vector<const Curve*>& curves) const;

 private:
  friend class Take;

  /// Up to three numbers, each from a curve, a constant or neither.
  struct Source {
    std::array<const Curve*, 3> curves{};
    std::array<std::optional<double>, 3> constants;
    Double3 at(const Double3& absent, double time) const;
  };
  struct Layer {
    std::size_t number = 0;
    bool overrides = true;  ///< Or else it adds.
    bool multiplies_scales = false;
    bool composes_rotations = false;
    Source percent;  ///< Its weight.
    Source source;
    double weight(double time) const;
  };

  Double3 accumulate(const Double3& rest, double time, bool is_scale) const;

  std::vector<Layer> layers_;  ///< From the bottom up.
};

/// Decodes only the curves of the tracks that are asked for. The tracks last as long as it does.
class Take {
 public:
  /// The take that animates nothing.
  explicit Take(const Document& document) : document_(document) {}
  /// `start` is in the file's ticks, and becomes time 0.
  Take(const Document& document, const Object& stack, double start);

  /// Throws Error.
  Track track(const Object& object, std::string_view property);

 private:
  Track::Source read_source(const Object& curve_node);

  const Document& document_;
  double start_ = 0;
  std::vector<Track::Layer> layers_;
  std::unordered_map<const Object*, std::size_t> layer_of_curve_node_;
  std::map<const Object*, Curve> curves_;
  std::int64_t keys_ = 0;
};

/// The curves that a take's curve node has, whatever they animate.
std::vector<const Object*> curves_of(const Object& curve_node);

}  // namespace celrast::fbx
