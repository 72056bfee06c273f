#include "raster/ink/kernel/inker.h"

#include <utility>

#include "base/assert.h"
#include "raster/shade/kernel/canvas.h"
#include "raster/tile/kernel/corners.h"
#include "raster/tile/kernel/visibility.h"

namespace celrast::CELRAST_ISA {
namespace {

/// A surface is in front of another, and not joined to it, if it stands this many pixels off the other's plane.
constexpr float kGapPixels = 2.5F;
/// Two objects that meet at less than about 10 degrees are taken for one surface.
constexpr float kCosFlush = 0.985F;
/// How near a sample is to two flush faces, if it lies in the seam between them.
constexpr float kSeamPixels = 1.0F / 32;

constexpr int kStampStride = 32;
constexpr int kMargin = 16;
constexpr int kPlaneStride = 160;

}  // namespace

void Inker::prepare(const Ink& ink) {
  ink_ = &ink;
  cos_crease_ = static_cast<float>(portable::cos_degrees(ink.crease_angle));
  if (stamp_width_ == ink.width) {
    return;
  }
  stamp_width_ = ink.width;
  reach_ = static_cast<int>(ink.width / 2) + 1;
  // A slanting edge is a staircase, and a wide line follows its outermost corners.
  const float radius = ink.width / 2 - std::clamp((ink.width - 2) / 60, 0.0F, 0.1F);
  for (const bool right : {false, true}) {
    std::vector<float>& stamp = stamps_[right ? 1 : 0];
    stamp.assign(std::size_t{kStampStride} * (2 * reach_ + 1), 0);
    for (int y = -reach_; y <= reach_; ++y) {
      for (int x = -reach_; x <= reach_; ++x) {
        const float dx = static_cast<float>(x) - (right ? 0.5F : 0);
        const float dy = static_cast<float>(y) - (right ? 0 : 0.5F);
        stamp[(y + reach_) * kStampStride + x + reach_] =
            std::clamp(radius + 0.5F - std::sqrt(dx * dx + dy * dy), 0.0F, 1.0F);
      }
    }
  }
}

void Inker::describe_facets() {
  patches_.collect(tile_, nullptr);
  facets_.clear();
  first_facets_.assign(tile_.side * tile_.side / 4, -1);
  for (std::size_t group = 0; group < tile_.groups.size(); ++group) {
    const Layer& layer = *tile_.groups[group].layer;
    std::vector<Patch>& quads = patches_.groups[group].quads;
    for (const Patch& block : patches_.groups[group].blocks) {
      for (int quad = 0; quad < kQuads; ++quad) {
        quads.push_back(quad_of_block(block, quad));
      }
    }

    for_each_vector(quads, [&](const Patch* patches, int count) {
      const Corners<kQuads> corners(patches);
      // Within the triangle, so that a sliver cannot make the normal wild.
      const Point point = corners.locate<true>(tile_.pixels_of_quads(patches), tile_.binned->view.orthographic);
      const Vec3 normal = normalize(
          transform(layer.normals_to_world,
                    point.xyz(Vertices<kQuads>(*layer.mesh, patches).attribute(layer.mesh->normals)) * corners.side()));
      const Vec2 slope = corners.nearness_slope();
      const std::array values{normal.x.lanes(), normal.y.lanes(), normal.z.lanes(), slope.x.lanes(), slope.y.lanes()};
      for (int quad = 0; quad < count; ++quad) {
        std::int32_t& first = first_facets_[patches[quad].y / 2 * (tile_.side / 2) + patches[quad].x / 2];
        QuadFacets entry{patches[quad].triangle, std::exchange(first, static_cast<std::int32_t>(facets_.size()))};
        for (int pixel = 0, lane = 4 * quad; pixel < 4; ++pixel, ++lane) {
          entry.pixels[pixel] = {
              {values[0][lane], values[1][lane], values[2][lane]}, values[3][lane], values[4][lane], &layer};
        }
        facets_.push_back(entry);
      }
    });
  }
}

const Inker::Facet& Inker::facet_at(int x, int y, std::int32_t id) const {
  std::int32_t entry = first_facets_[y / 2 * (tile_.side / 2) + x / 2];
  while (facets_[entry].triangle != tile_.triangles[id]) {
    entry = facets_[entry].next;
    CELRAST_ASSERT(entry >= 0);
  }
  return facets_[entry].pixels[x % 2 + 2 * (y % 2)];
}

bool Inker::is_edge(int x, int y, bool right) const {
  const int here = y * tile_.side + x;
  const int there = here + (right ? 1 : tile_.side);
  if (ids_[here] == kNoTriangle || ids_[there] == kNoTriangle) {
    return ink_->silhouettes;
  }
  const Facet& a = facet_at(x, y, ids_[here]);
  const Facet& b = facet_at(right ? x + 1 : x, right ? y : y + 1, ids_[there]);

  // The gap is measured square to the farther plane, so a floor at a grazing angle has none, however steep its depth.
  const View& view = tile_.binned->view;
  const bool here_is_nearer = nearness_[here] > nearness_[there];
  const Facet& farther = here_is_nearer ? b : a;
  const float step = nearness_[there] - nearness_[here] - (right ? farther.slope_x : farther.slope_y);
  const float gap = here_is_nearer ? -step : step;
  const float pixel =
      (view.orthographic ? 1 : std::max(nearness_[here], nearness_[there])) / static_cast<float>(view.scale);
  const float unit_squared = pixel * pixel + farther.slope_x * farther.slope_x + farther.slope_y * farther.slope_y;
  if (gap > 0 && gap * gap > kGapPixels * kGapPixels * unit_squared) {
    return ink_->silhouettes;
  }
  const float cosine = dot(a.normal, b.normal);
  const bool one_object = a.layer->draw->object == b.layer->draw->object;
  return (ink_->material_borders && a.layer->material != b.layer->material) ||
         (one_object ? ink_->creases && cosine < cos_crease_ : ink_->intersections && cosine < kCosFlush);
}

bool Inker::is_seam(int x, int y, bool right) const {
  const int dx = right ? 1 : 0;
  const int dy = right ? 0 : 1;
  if (tile_.left + x - dx < 0 || tile_.top + y - dy < 0 || x < dx || y < dy || x + dx >= tile_.width ||
      y + dy >= tile_.height) {
    return false;
  }
  const int here = y * tile_.side + x;
  const int step = dy * tile_.side + dx;
  if (std::max({ids_[here - step], ids_[here], ids_[here + step]}) == kNoTriangle || ids_[here] == ids_[here - step] ||
      ids_[here] == ids_[here + step]) {
    return false;
  }
  const Facet& before = facet_at(x - dx, y - dy, ids_[here - step]);
  const Facet& after = facet_at(x + dx, y + dy, ids_[here + step]);
  const View& view = tile_.binned->view;
  const auto lies_in = [&](const Facet& facet, int at, float towards) {
    const float pixel = (view.orthographic ? 1 : nearness_[here]) / static_cast<float>(view.scale);
    const float unit = pixel + std::abs(facet.slope_x) + std::abs(facet.slope_y);
    return std::abs(nearness_[at] + towards * (right ? facet.slope_x : facet.slope_y) - nearness_[here]) <
           kSeamPixels * unit;
  };
  return before.layer->draw != after.layer->draw && before.layer->material == after.layer->material &&
         dot(before.normal, after.normal) >= kCosFlush &&
         dot(before.normal, facet_at(x, y, ids_[here]).normal) < kCosFlush && lies_in(before, here - step, 1) &&
         lies_in(after, here + step, -1);
}

void Inker::stamp(int x, int y, bool right) {
  const float* from = stamps_[right ? 1 : 0].data();
  float* to = &plane_[(y - reach_ + kMargin) * kPlaneStride + x - reach_ + kMargin];
  for (int row = 0; row <= 2 * reach_; ++row, from += kStampStride, to += kPlaneStride) {
    for (int column = 0; column <= 2 * reach_; column += kLanes) {
      max(Float::load(from + column), Float::load(to + column)).store(to + column);
    }
  }
}

bool Inker::draw_sample(int sample) {
  const int side = tile_.side;
  tile_.copy_to_rows(&tile_.ids[sample], tile_.samples, ids_.data(), side);
  tile_.copy_to_rows(&tile_.nearness[sample], tile_.samples, nearness_.data(), side);
  bool drawn = false;
  // The picture's border is no edge, so pixels beyond it are left out.
  for (int y = std::max(-tile_.top, 0); y < tile_.height; ++y) {
    for (int x = std::max(-tile_.left, 0); x < tile_.width; x += kLanes) {
      const Int ids = Int::load(&ids_[y * side + x]);
      for (const bool right : {false, true}) {
        const int pairs = right ? tile_.width - 1 - x : y + 1 < tile_.height ? tile_.width - x : 0;
        const Mask differ = !(ids == Int::load(&ids_[y * side + x + (right ? 1 : side)]));
        for_each_bit((differ & Mask::first(std::min(pairs, kLanes))).bits(), [&](int lane) {
          if (is_edge(x + lane, y, right) && !is_seam(x + lane, y, right) &&
              !is_seam(x + lane + (right ? 1 : 0), y + (right ? 0 : 1), right)) {
            if (!std::exchange(drawn, true)) {
              plane_.assign(std::size_t{kPlaneStride} * (side + 2 * kMargin), 0);
            }
            stamp(x + lane, y, right);
          }
        });
      }
    }
  }
  return drawn;
}

const float* Inker::draw(const FramePlan& plan, int tile_index) {
  tile_.open(*plan.ink, tile_index);
  if (tile_.groups.empty()) {
    return nullptr;
  }
  prepare(*plan.frame.ink);
  find_visible(tile_);
  const Int first = tile_.ids[0].first();
  if (std::all_of(tile_.ids.begin(), tile_.ids.end(), [&](Int ids) { return all(ids == first); })) {
    return nullptr;
  }
  describe_facets();
  ids_.resize(tile_.side * (tile_.side + 1) + kLanes);
  nearness_.resize(ids_.size());

  const TileGrid& grid = plan.ink->grid;
  coverage_.assign(std::size_t{Canvas::kInkStride} * grid.step, 0);
  for (int sample = 0; sample < tile_.samples; ++sample) {
    if (!draw_sample(sample)) {
      continue;
    }
    for (int y = 0; y < grid.step; ++y) {
      const float* from = &plane_[(y + grid.apron + kMargin) * kPlaneStride + grid.apron + kMargin];
      float* to = &coverage_[y * Canvas::kInkStride];
      for (int x = 0; x < grid.step; x += kLanes) {
        (Float::load(to + x) + Float::load(from + x) * (1 / static_cast<float>(tile_.samples))).store(to + x);
      }
    }
  }
  return coverage_.data();
}

}  // namespace celrast::CELRAST_ISA
