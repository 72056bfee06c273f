// FBX animates Euler angles one by one, on curves that glTF's channels cannot express, and through pivots and layers.
// So each channel is sampled, as finely as it takes for straight lines between the samples to follow the curves.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "assets/formats/fbx/curve.h"
#include "assets/model/model_data.h"

namespace celrast::fbx {

/// Bakes the channels of one clip.
class Baker {
 public:
  using Sample = std::vector<double>;
  using Sampler = std::function<Sample(double time)>;

  Baker(const Document& document, const Object& stack, double duration)
      : document_(document), stack_(stack), duration_(duration) {}

  /// `curves` are all that `sampler` depends on. Throws Error if the clip passes the limit of keys.
  Channel bake(std::size_t node, Channel::Path path, std::span<const Curve* const> curves, const Sampler& sampler);

 private:
  struct Point {
    double time = 0;
    Sample value;
  };

  void refine(const Point& from, const Point& to, int depth);
  bool lies_between(const Point& from, const Point& to, const Point& probe) const;
  bool are_close(const Sample& a, const Sample& b) const;
  void add_key(float time, const Sample& value);

  const Document& document_;
  const Object& stack_;
  double duration_;
  std::int64_t numbers_ = 0;  ///< In all channels so far.

  // The channel in hand.
  Channel::Path path_ = Channel::Path::kTranslation;
  const Sampler* sampler_ = nullptr;
  std::vector<float> times_;
  std::vector<float> values_;
};

}  // namespace celrast::fbx
