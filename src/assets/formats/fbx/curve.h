// One animated number. The flags of keys are those of FbxAnimCurveDef, in the reference of Autodesk's FBX SDK.
#pragma once

#include <cstdint>
#include <vector>

#include "assets/formats/fbx/syntax/document.h"

namespace celrast::fbx {

class Curve {
 public:
  /// Times count in seconds from `start`, which is in the file's ticks. Throws Error.
  Curve(const Document& document, const Object& source, double start);

  bool empty() const { return keys_.empty(); }
  bool is_constant() const { return constant_; }
  /// Whether its value leaps somewhere.
  bool has_steps() const { return steps_; }

  /// Of a curve that is not empty.
  double at(double time) const;
  /// Adds the times of its keys, and of their repetitions, that lie between 0 and `duration`.
  void add_key_times(double duration, std::vector<double>& times) const;

 private:
  enum class Shape : std::uint8_t { kHold, kHoldNext, kLinear, kCubic };
  struct Key {
    double time = 0;
    double value = 0;
    Shape shape = Shape::kLinear;  ///< Of the curve from here to the next key.
    double slope_in = 0;           ///< Per second.
    double slope_out = 0;
    double weight_in = 1.0 / 3;  ///< How far the Bézier handle reaches, as a share of the time to the neighbour.
    double weight_out = 1.0 / 3;
  };
  /// What the curve does before its first key, or after its last.
  struct Extrapolation {
    char type = 'C';    ///< Constant, Repeat, Mirror, Keep the slope, or repeat and Add.
    double cycles = 0;  ///< How many repetitions there are before the curve is held.
  };

  void read_attributes(const Document& document, const Object& source);
  void set_automatic_slopes(std::size_t key, std::uint32_t flags, const float* data);
  double between_keys(double time) const;
  double beyond_keys(double time) const;

  std::vector<Key> keys_;
  Extrapolation before_;
  Extrapolation after_;
  bool constant_ = true;
  bool steps_ = false;
};

}  // namespace celrast::fbx
