// Interpolation as Appendix C of the glTF 2.0 specification defines it.
#include "assets/animation/animation.h"

#include <algorithm>
#include <numeric>

#include "base/portable_math.h"

namespace celrast {
namespace {

double dot(const Rotation& a, const Rotation& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

Rotation to_rotation(std::span<const double> values) {
  return normalized({values[0], values[1], values[2], values[3]});
}

std::vector<double> slerp(const Rotation& a, const Rotation& b, double t) {
  const double cosine = std::min(std::abs(dot(a, b)), 1.0);
  const double sine = std::sqrt(1 - cosine * cosine);
  double from = 1 - t;
  double to = t;
  if (sine > 1e-6) {
    const double angle = portable::atan2_degrees(sine, cosine);
    from = portable::sin_degrees(from * angle) / sine;
    to = portable::sin_degrees(to * angle) / sine;
  }
  to = dot(a, b) < 0 ? -to : to;
  return {from * a[0] + to * b[0], from * a[1] + to * b[1], from * a[2] + to * b[2], from * a[3] + to * b[3]};
}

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
    return slerp(to_rotation(a), to_rotation(b), t);
  } else {
    for (std::size_t i = 0; i < width; ++i) {
      a[i] += (b[i] - a[i]) * t;
    }
  }
  return a;
}

}  // namespace

void apply_clip(const Clip& clip, double time, std::span<NodeState> states) {
  for (const Channel& channel : clip) {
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
      case Channel::Path::kWeights:
        state.weights = value;
        break;
    }
  }
}

Affine to_affine(const NodeState& state) {
  const auto [x, y, z, w] = state.rotation;
  return {Double3{1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)} * state.scale.x,
          Double3{2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)} * state.scale.y,
          Double3{2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y)} * state.scale.z,
          state.translation};
}

Rotation normalized(const Rotation& rotation) {
  const double size = std::sqrt(dot(rotation, rotation));
  if (size == 0) {
    return {0, 0, 0, 1};
  }
  return {rotation[0] / size, rotation[1] / size, rotation[2] / size, rotation[3] / size};
}

}  // namespace celrast
