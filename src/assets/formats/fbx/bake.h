// FBX animates Euler angles one by one, on curves that glTF's channels cannot express, and through pivots and layers.
// So each channel is sampled, as finely as it takes for straight lines between the samples to follow the curves.
#pragma once

#include <functional>
#include <span>
#include <vector>

#include "assets/formats/fbx/curve.h"
#include "assets/model/model_data.h"

namespace celrast::fbx {

/// The times at which any of some curves has a key, from 0 to the end of a clip.
class KeyTimes {
 public:
  explicit KeyTimes(double duration) : duration_(duration) {}

  KeyTimes& add(std::span<const Curve* const> curves);

  /// Rising, and each once.
  const std::vector<double>& times() const { return times_; }
  /// Whether the value of one of the curves leaps somewhere.
  bool has_steps() const { return has_steps_; }

 private:
  double duration_;
  std::vector<double> times_{0};
  bool has_steps_ = false;
};

/// Bakes the channels of one clip.
class Baker {
 public:
  using Sample = std::vector<double>;
  using Sampler = std::function<Sample(double time)>;

  Baker(const Document& document, const Object& stack) : document_(document), stack_(stack) {}

  /// `keys` are those of every curve that `sampler` depends on. Throws Error if the clip passes the limit of keys.
  Channel bake(std::size_t node, Channel::Path path, const KeyTimes& keys, const Sampler& sampler);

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
  std::int64_t numbers_ = 0;  ///< In all channels so far.

  // The channel in hand.
  Channel::Path path_ = Channel::Path::kTranslation;
  const Sampler* sampler_ = nullptr;
  std::vector<float> times_;
  std::vector<float> values_;
};

}  // namespace celrast::fbx
