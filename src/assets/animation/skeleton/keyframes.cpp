#include "assets/animation/skeleton/keyframes.h"

#include <algorithm>

#include "assets/animation/skeleton/transforms.h"

namespace celrast {
namespace {

Rotation to_rotation(std::span<const double> values) {
  return normalized({values[0], values[1], values[2], values[3]});
}

}  // namespace

std::vector<double> sample(const Channel& channel, double time) {
  const std::vector<float>& times = *channel.times;
  const bool cubic = channel.interpolation == Channel::Interpolation::kCubic;
  const std::size_t width = channel.values->size() / times.size() / (cubic ? 3 : 1);
  // `offset` is -1 for a cubic key's tangent in, and 1 for its tangent out.
  const auto element = [&](std::size_t key, std::ptrdiff_t offset = 0) {
    const float* first = channel.values->data() + (cubic ? 3 * key + 1 + offset : key) * width;
    return std::vector<double>(first, first + width);
  };
  // Compared as floats, so that a time typed as 0.1 has reached the key that was stored as 0.1.
  const auto now = static_cast<float>(time);
  const std::size_t next = std::upper_bound(times.begin(), times.end(), now) - times.begin();
  if (next == 0 || next == times.size() || channel.interpolation == Channel::Interpolation::kStep) {
    return element(std::max<std::size_t>(next, 1) - 1);
  }
  const double span = double{times[next]} - times[next - 1];
  const double t = (double{now} - times[next - 1]) / span;
  std::vector<double> a = element(next - 1);
  const std::vector<double> b = element(next);
  if (cubic) {
    const std::vector<double> leaving = element(next - 1, 1);
    const std::vector<double> arriving = element(next, -1);
    const double ease = t * t * (3 - 2 * t);
    for (std::size_t i = 0; i < width; ++i) {
      a[i] = (1 - ease) * a[i] + ease * b[i] + span * t * (1 - t) * ((1 - t) * leaving[i] - t * arriving[i]);
    }
  } else if (channel.path == Channel::Path::kRotation) {
    std::ranges::copy(from_eigen(slerp(to_eigen(to_rotation(a)), to_eigen(to_rotation(b)), t)), a.begin());
  } else {
    for (std::size_t i = 0; i < width; ++i) {
      a[i] += (b[i] - a[i]) * t;
    }
  }
  return a;
}

void apply_clip(const Clip& clip, double time, std::span<NodeState> states) {
  for (const Channel& channel : clip.channels()) {
    const std::vector<double> value = sample(channel, time);
    NodeState& state = states[channel.node];
    switch (channel.path) {
      case Channel::Path::kTranslation:
        state.translation = {value[0], value[1], value[2]};
        break;
      case Channel::Path::kRotation:
        state.rotation = to_rotation(value);
        break;
      case Channel::Path::kScale:
        state.scale = {value[0], value[1], value[2]};
        break;
      case Channel::Path::kOuterScale:
        state.outer_scale = {value[0], value[1], value[2]};
        break;
      case Channel::Path::kWeights:
        state.weights = value;
        break;
      case Channel::Path::kOneWeight:
        state.weights[channel.weight] = value[0];
        break;
      case Channel::Path::kVisibility:
        state.visible = value[0] != 0;
        break;
    }
  }
}

}  // namespace celrast
