#include "raster/shadow/kernel/wall_search.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace celrast::CELRAST_ISA {
namespace {

/// A layer with more in one page is a fine mesh, and is not searched.
constexpr int kMostTriangles = 48;
// In texels.
constexpr int kSmallestWall = 80;      ///< Smaller triangles are many, and mostly the facets of a solid...
constexpr int kSmallestFlatWall = 16;  ///< ...but not in a flat part.
constexpr float kThickestWall = 6;

std::array<SamplePosition, 2> bounds_of(const Triangle& t) {
  return {{{std::min(std::min(t.a.x, t.b.x), t.c.x), std::min(std::min(t.a.y, t.b.y), t.c.y)},
           {std::max(std::max(t.a.x, t.b.x), t.c.x), std::max(std::max(t.a.y, t.b.y), t.c.y)}}};
}

/// Nothing if the camera is on its lit side.
std::optional<ThinWall> wall_of(const ShadowMap& map, const Triangle& triangle, bool masked) {
  const auto in_texels = [](const ScreenPoint& p) {
    return Double3{static_cast<double>(p.x) / kSubpixels - 0.5, static_cast<double>(p.y) / kSubpixels - 0.5,
                   p.nearness};
  };
  const std::array corners{in_texels(triangle.a), in_texels(triangle.b), in_texels(triangle.c)};
  const Double3 normal = cross(corners[1] - corners[0], corners[2] - corners[0]);
  if (dot(normal, map.eye - corners[0] * map.eye_weight) * normal.z >= 0) {
    return std::nullopt;
  }
  ThinWall wall{.corner = to_float(corners[0]),
                .slope = {static_cast<float>(-normal.x / normal.z), static_cast<float>(-normal.y / normal.z)},
                .masked = masked};
  for (int i = 0; i < 3; ++i) {
    const Double3 edge = corners[(i + 1) % 3] - corners[i];
    const Double3 inwards = normalize(Double3{-edge.y, edge.x, 0}) * (normal.z > 0 ? 1 : -1);
    wall.edges[i] = to_float({inwards.x, inwards.y, dot(inwards, corners[0] - corners[i])});
  }
  return wall;
}

bool shows_in_block(const ThinWall& wall, const Tile& page, int column, int row) {
  const Float x = to_floats(lane_x() + (page.left + column));
  const Float y = to_floats(lane_y() + (page.top + row));
  const Float own = nearness_of(wall, x, y);
  const Float thickest =
      min(0.5F * inside(wall, x, y) - 0.125F, kThickestWall) * texel_depth(page.binned->view, abs(own));
  const Mask drawn = (lane_x() + column < page.width) & (lane_y() + row < page.height);
  return any(drawn & (abs(page.nearness[page.block_at(column, row)] - own) < thickest));
}

/// Of the blocks that begin at these texels: all for which shows_in_block() holds, and few others.
Mask may_show(const ThinWall& wall, const View& view, Int x, Int y, Float least_nearness) {
  const Float nearest = nearness_of(wall, to_floats(x + (wall.slope.x > 0 ? kBlockWidth - 1 : 0)),
                                    to_floats(y + (wall.slope.y > 0 ? kBlockHeight - 1 : 0)));
  // In a perspective map of only a few texels, the thickness grows faster than the distance, and sets no bound.
  const bool bounded = view.orthographic || view.scale > 2 * kThickestWall;
  const Mask buried = least_nearness - nearest > kThickestWall * texel_depth(view, abs(nearest));
  const Mask outside = inside(wall, to_floats(x) + 1.5F, to_floats(y) + 1.5F) < -3.0F;
  return !(bounded ? outside | buried : outside);
}

/// Whether the wall itself, or a face just in front of it, is the nearest thing to the light anywhere in the page. That
/// tells a sheet from the back of a solid, which comes so near the front only along its edge.
bool is_exposed(const ThinWall& wall, const Tile& page, const HiZ& hi_z, SamplePosition low, SamplePosition high) {
  const int first_x = std::max((low.x >> kSubpixelBits) - page.left, 0) & -kBlockWidth;
  const int first_y = std::max((low.y >> kSubpixelBits) - page.top, 0) & -kBlockHeight;
  const int last_x = std::min((high.x >> kSubpixelBits) - page.left, page.width - 1);
  const int last_y = std::min((high.y >> kSubpixelBits) - page.top, page.height - 1);
  for (int top = first_y; top <= last_y; top += kQuads * kBlockHeight) {
    for (int left = first_x; left <= last_x; left += 4 * kBlockWidth) {
      const Int columns = block_columns() + left;
      const Int rows = block_rows() + top;
      const Mask wanted = (columns < last_x + 1) & (rows < last_y + 1) &
                          may_show(wall, page.binned->view, columns + page.left, rows + page.top, hi_z.at(left, top));
      for (std::uint32_t bits = wanted.bits(); bits != 0; bits &= bits - 1) {
        const int block = std::countr_zero(bits);
        if (shows_in_block(wall, page, columns.at(block), rows.at(block))) {
          return true;
        }
      }
    }
  }
  return false;
}

}  // namespace

[[gnu::flatten, gnu::noinline]] void find_thin_walls(const ShadowMap& map, const Tile& page, HiZ& hi_z,
                                                     std::vector<ThinWall>& walls) {
  walls.clear();
  bool measured = false;
  for (const Group& group : page.groups) {
    if (group.end - group.first > kMostTriangles) {
      continue;
    }
    const int smallest = (group.layer->plane ? kSmallestFlatWall : kSmallestWall) * kSubpixels;

    std::uint64_t large = 0;
    static_assert(kMostTriangles <= 64);
    for (std::int32_t id = group.first; id < group.end; ++id) {
      const Triangle& t = *page.triangles[id];
      const auto [low, high] = bounds_of(t);
      const std::uint64_t shown = group.layer->shows_backs ? 1 : t.flags & Triangle::kBack;
      large |= (shown & (std::max(high.x - low.x, high.y - low.y) >= smallest ? 1U : 0U)) << (id - group.first);
    }
    for (; large != 0; large &= large - 1) {
      const Triangle& t = *page.triangles[group.first + std::countr_zero(large)];
      const auto [low, high] = bounds_of(t);
      const std::optional<ThinWall> wall = wall_of(map, t, group.layer->coverage == Coverage::kMasked);
      if (wall && !std::exchange(measured, true)) {
        hi_z.measure(page);
      }
      if (wall && is_exposed(*wall, page, hi_z, low, high)) {
        walls.push_back(*wall);
      }
    }
  }
}

}  // namespace celrast::CELRAST_ISA
