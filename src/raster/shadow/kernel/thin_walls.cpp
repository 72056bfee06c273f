#include "raster/shadow/kernel/thin_walls.h"

#include "raster/shadow/kernel/wall_search.h"

namespace celrast::CELRAST_ISA {
namespace {

/// In texels. Corners are snapped both in the picture and in the map, so a sample at the very foot may seem to be just
/// past it.
constexpr float kSlack = 1.0F / 8;
/// How far from a wall's foot a lookup can be misled: this many pixels, and as many texels again.
constexpr float kFootReach = 3.5F;
/// At less than 30 degrees to the surface, a wall is taken for the next facet of a smooth sheet.
constexpr float kCosLeastAngle = 0.866F;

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
    for_each_vector(pixels_.quads, [&](const Patch* quads, int /*real*/) {
      seen = only(pixels_.tile.ids_at(quads, sample) == own_ids(quads), 1.0F);
    });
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

[[gnu::flatten, gnu::noinline]] Float lit_past_walls(const ShadowMap& map, const PixelsInMap& pixels,
                                                     const Probes& probes, Mask wanted, ShadowPages& pages) {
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
