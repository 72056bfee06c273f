#include "raster/shadow/kernel/thin_walls.h"

namespace celrast::CELRAST_ISA {
namespace {

/// A layer with more in one page is a fine mesh, and is not searched.
constexpr int kMostTriangles = 48;
// In texels.
constexpr int kSmallestWall = 80;      ///< Smaller triangles are many, and mostly the facets of a solid...
constexpr int kSmallestFlatWall = 16;  ///< ...but not in a flat part.
constexpr float kThickestWall = 6;
/// Corners are snapped both in the picture and in the map, so a sample at the very foot may seem to be just past it.
constexpr float kSlack = 1.0F / 8;
/// How far from a wall's foot a lookup can be misled: this many pixels, and as many texels again.
constexpr float kFootReach = 3.5F;
/// At less than 30 degrees to the surface, a wall is taken for the next facet of a smooth sheet.
constexpr float kCosLeastAngle = 0.866F;

/// The nearness that a texel's width spans.
Float texel_depth(const View& view, Float nearness) {
  return (view.orthographic ? 1.0F : nearness) * static_cast<float>(1 / view.scale);
}

Float nearness_of(const ThinWall& wall, Float x, Float y) {
  return (x - wall.corner.x) * wall.slope.x + (y - wall.corner.y) * wall.slope.y + wall.corner.z;
}

/// Texels to the nearest edge. Negative outside.
Float inside(const ThinWall& wall, Float x, Float y) {
  const auto from = [&](const Float3& edge) {
    return (x - wall.corner.x) * edge.x + (y - wall.corner.y) * edge.y + edge.z;
  };
  return min(min(from(wall.edges[0]), from(wall.edges[1])), from(wall.edges[2]));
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

/// Whether the page holds the wall itself anywhere, or a face just before it. The far side of a solid is as near as
/// that only along the solid's edge.
bool is_exposed(const ThinWall& wall, const Tile& page, SamplePosition low, SamplePosition high) {
  const int first_x = std::max((low.x >> kSubpixelBits) - page.left, 0) & -kBlockWidth;
  const int first_y = std::max((low.y >> kSubpixelBits) - page.top, 0) & -kBlockHeight;
  const int last_x = std::min((high.x >> kSubpixelBits) - page.left, page.width - 1);
  const int last_y = std::min((high.y >> kSubpixelBits) - page.top, page.height - 1);
  for (int row = first_y; row <= last_y; row += kBlockHeight) {
    for (int column = first_x; column <= last_x; column += kBlockWidth) {
      const Float x = to_floats(lane_x() + (page.left + column));
      const Float y = to_floats(lane_y() + (page.top + row));
      const Float own = nearness_of(wall, x, y);
      const Float thickest =
          min(0.5F * inside(wall, x, y) - 0.125F, kThickestWall) * texel_depth(page.binned->view, abs(own));
      const Mask drawn = (lane_x() + column < page.width) & (lane_y() + row < page.height);
      if (any(drawn & (abs(page.nearness[page.block_at(column, row)] - own) < thickest))) {
        return true;
      }
    }
  }
  return false;
}

/// The samples of a vector's pixels, and which of them the walls hide.
class Samples {
 public:
  Samples(const ShadowMap& map, const PixelsInMap& pixels, ShadowPages& pages)
      : map_(map),
        pixels_(pixels),
        pages_(pages),
        across_(ddx(pixels.at)),
        down_(ddy(pixels.at)),
        texel_depth_(texel_depth(map.binned.view, pixels.at.z)) {
    hidden_.fill(Mask::first(0));
  }

  void test(const ThinWall& wall, Mask wanted) {
    const Float gap = gap_to(wall, pixels_.at);
    const Float gap_per_texel = texel_depth_ + (std::abs(wall.slope.x) + std::abs(wall.slope.y));
    const Float misled = kFootReach * (fwidth(gap) + gap_per_texel);
    wanted = wanted & (abs(gap) < misled);
    if (!any(wanted)) {
      return;
    }
    wanted = is_dark_beyond(gap, misled, wanted & stands_up(wall));
    if (wall.masked) {
      wanted = is_solid(wall, gap, gap_per_texel, wanted);
    }
    for (int sample = 0; sample < pixels_.tile.samples; ++sample) {
      const SamplePosition place = sample_position(pixels_.tile.samples, sample);
      const Vec3 p = pixels_.at + across_ * (static_cast<float>(place.x) / kSubpixels - 0.5F) +
                     down_ * (static_cast<float>(place.y) / kSubpixels - 0.5F);
      hidden_[sample] =
          hidden_[sample] | (wanted & (gap_to(wall, p) > -kSlack * gap_per_texel) & (inside(wall, p.x, p.y) > -kSlack));
    }
  }

  Float lit_share() const {
    Float covered = 0.0F;
    Float hidden = 0.0F;
    if (std::any_of(hidden_.begin(), hidden_.end(), [](Mask mask) { return any(mask); })) {
      for (int sample = 0; sample < pixels_.tile.samples; ++sample) {
        const Float seen = seen_at(sample);
        covered += seen;
        hidden += only(hidden_[sample], seen);
      }
    }
    return 1.0F - hidden / max(covered, 1.0F);
  }

 private:
  /// How much nearer the light the wall's plane is.
  static Float gap_to(const ThinWall& wall, const Vec3& p) { return nearness_of(wall, p.x, p.y) - p.z; }

  /// Whether the pixel's own facet faces the light, and the wall is at an angle to it.
  Mask stands_up(const ThinWall& wall) const {
    const Vec3 to_texels(1.0F, 1.0F, 1.0F / texel_depth_);
    const Vec3 facet = normalize(cross(across_ * to_texels, down_ * to_texels));
    const Vec3 normal = normalize({wall.slope.x * to_texels.z, wall.slope.y * to_texels.z, -1.0F});
    return (facet.z > 0.0F) & (abs(dot(facet, normal)) < kCosLeastAngle);
  }

  /// The move along the surface, straight away from a wall's foot, that widens the gap by 1.
  Vec3 away(Float gap) const {
    const Float rise_x = ddx(gap);
    const Float rise_y = ddy(gap);
    return (across_ * rise_x + down_ * rise_y) * (1.0F / (rise_x * rise_x + rise_y * rise_y));
  }

  /// Whether the lookups find a shadow once they are clear of the foot. A facet that the bias is meant to pass has
  /// none.
  Mask is_dark_beyond(Float gap, Float misled, Mask wanted) const {
    const auto at_gap = [&](Float target) { return pixels_.biased + away(gap) * (target - gap); };
    return pages_.count_hidden(map_, Probes(map_, {at_gap(0.5F * misled), at_gap(misled)}), wanted) > 0.0F;
  }

  /// Whether the map has a masked wall at each pixel's own place, or just above the foot if that is nearer to it.
  Mask is_solid(const ThinWall& wall, Float gap, Float gap_per_texel, Mask wanted) const {
    const auto texel_at = [&](Float least_gap) {
      const Vec3 p = pixels_.at + away(gap) * max(least_gap - gap, 0.0F);
      const Float x = floor(p.x + 0.5F);
      const Float y = floor(p.y + 0.5F);
      return Vec3(x, y, nearness_of(wall, x, y) - 0.25F * texel_depth_);
    };
    return pages_.count_hidden(map_, Probes(map_, {texel_at(gap_per_texel), texel_at(2.0F * gap_per_texel)}), wanted) >
           0.0F;
  }

  /// 1 where the sample sees the pixel's own triangle.
  Float seen_at(int sample) const {
    Float seen = 1.0F;
    for (std::size_t quad = 0; quad < pixels_.quads.size(); ++quad) {
      const Patch& patch = pixels_.quads[quad];
      for (int pixel = 0; pixel < 4; ++pixel) {
        const std::int32_t id = pixels_.tile.id_at(patch, pixel, sample);
        quad_in(seen, static_cast<int>(quad))[pixel] =
            id != kNoTriangle && pixels_.tile.triangles[id] == patch.triangle ? 1 : 0;
      }
    }
    return seen;
  }

  const ShadowMap& map_;
  const PixelsInMap& pixels_;
  ShadowPages& pages_;
  Vec3 across_;
  Vec3 down_;
  Float texel_depth_;
  std::array<Mask, 8> hidden_;
};

}  // namespace

[[gnu::flatten]] void find_thin_walls(const ShadowMap& map, const Tile& page, std::vector<ThinWall>& walls) {
  walls.clear();
  for (const Group& group : page.groups) {
    if (group.end - group.first > kMostTriangles) {
      continue;
    }
    const int smallest = (group.layer->plane ? kSmallestFlatWall : kSmallestWall) * kSubpixels;

    for (std::int32_t id = group.first; id < group.end; ++id) {
      const Triangle& t = *page.triangles[id];
      const auto [left, right] = std::minmax({t.a.x, t.b.x, t.c.x});
      const auto [top, bottom] = std::minmax({t.a.y, t.b.y, t.c.y});
      if (std::max(right - left, bottom - top) < smallest ||
          !(group.layer->shows_backs || (t.flags & Triangle::kBack) != 0)) {
        continue;
      }
      const std::optional<ThinWall> wall = wall_of(map, t, group.layer->coverage == Coverage::kMasked);
      if (wall && is_exposed(*wall, page, {left, top}, {right, bottom})) {
        walls.push_back(*wall);
      }
    }
  }
}

[[gnu::flatten]] Float lit_past_walls(const ShadowMap& map, const PixelsInMap& pixels, const Probes& probes,
                                      Mask wanted, ShadowPages& pages) {
  Samples samples(map, pixels, pages);
  const auto test_pages = [&](const Int& indices, Mask lanes) {
    pages.for_each_page(map, indices, lanes, [&](const ShadowPage& page, Mask here) {
      for (const ThinWall& wall : page.walls) {
        samples.test(wall, wanted & whole_quads(here));
      }
    });
  };
  const auto& [first, second] = probes.texels;
  test_pages(first.pages, whole_quads(wanted));
  test_pages(second.pages, whole_quads(wanted) & !(second.pages == first.pages));
  return samples.lit_share();
}

}  // namespace celrast::CELRAST_ISA
