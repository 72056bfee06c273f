#include "raster/frame/frame.h"

namespace celrast {

Box world_bounds(const Draw& draw) {
  const Box& local = draw.mesh->parts[draw.part].bounds;
  const Affine& m = draw.to_world;
  const auto magnitude = [](const Double3& v) { return Double3{std::abs(v.x), std::abs(v.y), std::abs(v.z)}; };
  const Double3 reach =
      Affine{magnitude(m.x), magnitude(m.y), magnitude(m.z), {}}.vector((local.high - local.low) * 0.5);
  const Double3 center = m.point(local.center());
  return {center - reach, center + reach};
}

}  // namespace celrast
