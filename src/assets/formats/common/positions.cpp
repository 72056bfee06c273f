#include "assets/formats/common/positions.h"

#include "base/parallel.h"

namespace celrast {
namespace {

/// The centre of the positions if it is more than `sizes` times their own size from the origin, and otherwise zero.
Double3 center_if_far(std::span<const Double3> positions, double sizes) {
  Box bounds;
  for (const Double3& p : positions) {
    if (dot(p, p) < 1e36) {
      bounds.add(p);
    }
  }
  const bool far = !bounds.empty() && length(bounds.center()) > sizes * length(bounds.high - bounds.low);
  return far ? bounds.center() : Double3{};
}

std::vector<Float4> round_relative_to(const Double3& origin, std::span<const Double3> positions) {
  std::vector<Float4> rounded = large_vector<Float4>(positions.size());
  for_each_block(positions.size(), [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      rounded[i] = to_float4(positions[i] - origin);
    }
  });
  return rounded;
}

}  // namespace

std::vector<Float4> round_positions(Model& model, std::span<const Double3> positions) {
  model.root.origin = center_if_far(positions, 32);
  return round_relative_to(model.root.origin, positions);
}

Double3 round_near_origin(std::span<const Double3> positions, std::vector<Float4>& rounded) {
  // Nearer than this, a float still resolves a ten-thousandth of the mesh's size, which is not worth a further node.
  const Double3 origin = center_if_far(positions, 1000);
  rounded = round_relative_to(origin, positions);
  return origin;
}

}  // namespace celrast
