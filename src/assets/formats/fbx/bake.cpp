#include "assets/formats/fbx/bake.h"

#include <algorithm>

#include "assets/animation/skeleton/transforms.h"
#include "base/limits.h"

namespace celrast::fbx {
namespace {

/// Of a quaternion's components, which makes about a tenth of a degree; of a weight; and of a vector's length.
constexpr double kTolerance = 5e-4;
/// A key is sampled this long before and after its time as well, to find a step. It is far below any frame.
constexpr double kInstant = 1e-7;

Quaternion as_quaternion(const Baker::Sample& s) { return to_eigen(Rotation{s[0], s[1], s[2], s[3]}); }

}  // namespace

KeyTimes& KeyTimes::add(std::span<const Curve* const> curves) {
  for (const Curve* curve : curves) {
    // Curves mostly share their times, so merging as we go keeps the list short.
    const auto known = std::ssize(times_);
    curve->add_key_times(duration_, times_);
    times_.push_back(duration_);
    std::sort(times_.begin() + known, times_.end());
    std::inplace_merge(times_.begin(), times_.begin() + known, times_.end());
    times_.erase(std::unique(times_.begin(), times_.end()), times_.end());
    has_steps_ = has_steps_ || curve->has_steps();
  }
  return *this;
}

Channel Baker::bake(std::size_t node, Channel::Path path, const KeyTimes& keys, const Sampler& sampler) {
  path_ = path;
  sampler_ = &sampler;
  const bool has_steps = keys.has_steps();
  Point last;
  for (const double time : keys.times()) {
    const auto rounded = static_cast<float>(time);
    Point here{time, sampler(time)};
    if (time > 0) {
      // A step is two keys at one time, of which a player takes the second.
      const Point arriving{time, has_steps ? sampler(time - kInstant) : here.value};
      refine(last, arriving, 0);
      if (!are_close(arriving.value, here.value)) {
        add_key(rounded, arriving.value);
      }
    }
    add_key(rounded, here.value);
    if (has_steps) {
      if (Sample leaving = sampler(time + kInstant); !are_close(here.value, leaving)) {
        add_key(std::nextafter(rounded, std::numeric_limits<float>::max()), leaving);
        here.value = std::move(leaving);
      }
    }
    last = std::move(here);
  }
  return {node, path, Channel::Interpolation::kLinear,
          std::make_shared<const std::vector<float>>(std::exchange(times_, {})),
          std::make_shared<const std::vector<float>>(std::exchange(values_, {}))};
}

/// Adds the keys that are needed between two points.
void Baker::refine(const Point& from, const Point& to, int depth) {
  constexpr double kShortestSpan = 1.0 / 500;
  constexpr int kDeepest = 12;
  const double span = to.time - from.time;
  // Refinement alone never takes a clip to its limit.
  if (span < kShortestSpan || depth == kDeepest || numbers_ > limits::kClipKeys / 4) {
    return;
  }
  const auto probe = [&](double share) {
    const double time = from.time + span * share;
    return Point{time, (*sampler_)(time)};
  };
  // A curve that eases in and out is on the line at its middle, and so is a rotation of two whole turns.
  const Point middle = probe(0.5);
  if (lies_between(from, to, middle) && lies_between(from, to, probe(0.2113))) {
    return;
  }
  refine(from, middle, depth + 1);
  add_key(static_cast<float>(middle.time), middle.value);
  refine(middle, to, depth + 1);
}

bool Baker::lies_between(const Point& from, const Point& to, const Point& probe) const {
  const double share = (probe.time - from.time) / (to.time - from.time);
  Sample line = from.value;
  if (path_ == Channel::Path::kRotation) {
    const Rotation turned = from_eigen(slerp(as_quaternion(from.value), as_quaternion(to.value), share));
    std::ranges::copy(turned, line.begin());
  } else {
    for (std::size_t i = 0; i < line.size(); ++i) {
      line[i] += (to.value[i] - line[i]) * share;
    }
  }
  return are_close(line, probe.value);
}

bool Baker::are_close(const Sample& a, const Sample& b) const {
  const bool is_negated = path_ == Channel::Path::kRotation && as_quaternion(a).dot(as_quaternion(b)) < 0;
  double size = path_ == Channel::Path::kWeights ? 1 : 1e-6;
  double gap = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    size = std::max({size, std::abs(a[i]), std::abs(b[i])});
    gap = std::max(gap, std::abs(is_negated ? a[i] + b[i] : a[i] - b[i]));
  }
  // A node may be far from its parent and small, so a translation is held more tightly.
  return gap <= size * (path_ == Channel::Path::kTranslation ? kTolerance / 8 : kTolerance);
}

void Baker::add_key(float time, const Sample& value) {
  if ((numbers_ += std::ssize(value)) > limits::kClipKeys) {
    document_.fail(stack_, "needs more numbers for its keys than the limit of " + std::to_string(limits::kClipKeys));
  }
  times_.push_back(times_.empty() ? time : std::max(time, times_.back()));
  for (const double number : value) {
    values_.push_back(std::abs(number) <= limits::kMagnitude ? static_cast<float>(number) : 0);
  }
}

}  // namespace celrast::fbx
