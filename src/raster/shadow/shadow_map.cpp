#include "raster/shadow/shadow_map.h"

#include <limits>
#include <utility>

namespace celrast {
namespace {

// How far from its own place a pixel's lookup may read.
constexpr int kReachInPixels = 6;
constexpr int kReachInTexels = 8;

/// Many models are double-sided throughout, yet solid. Sheets, and rooms seen from within, are not.
bool shows_backs(const Layer& layer, const Double3& eye) {
  constexpr std::uint32_t kMostSheetTriangles = 64;
  const MeshPart& part = layer.part();
  return layer.material->double_sided &&
         (part.convex || part.triangle_count <= kMostSheetTriangles || layer.bounds.gap_to({eye, eye}) <= 0);
}

constexpr ShadowPage page_of(float nearness) {
  ShadowPage page{};
  page.nearness.fill(nearness);
  return page;
}

}  // namespace

constinit const ShadowPage ShadowPage::undrawn = page_of(std::numeric_limits<float>::quiet_NaN());
constinit const ShadowPage ShadowPage::empty = page_of(-std::numeric_limits<float>::infinity());

ShadowMap::ShadowMap(const Frame& frame, ShadowView view, std::span<const Draw* const> left_out)
    : fit(std::move(view)),
      binned(fit.view, kGrid, 1),
      from_camera(fit.view.clip_rows({.origin = frame.camera.position})) {
  // The search for thin walls goes by the number of triangles in a page, so dropping more would change its result.
  binned.tested_side = 1;
  const Double3 back = frame.camera.orthographic ? -frame.camera.forward : Double3{};
  const double weight = frame.camera.orthographic ? 0 : 1;
  const auto clip = [&](int row) { return dot(to_double(xyz(from_camera[row])), back) + from_camera[row].w * weight; };
  eye_weight = fit.view.orthographic ? weight : clip(2);
  eye = {clip(0) / kSubpixels + eye_weight * (fit.view.width - 1) / 2,
         clip(1) / kSubpixels + eye_weight * (fit.view.height - 1) / 2, fit.view.orthographic ? -clip(2) : weight};

  for (const Draw& draw : frame.draws) {
    if (casts_shadows(draw) && std::find(left_out.begin(), left_out.end(), &draw) == left_out.end()) {
      if (std::optional<Layer> layer = surface_layer(draw, fit.view)) {
        layer->cull_back = false;
        layer->shows_backs = shows_backs(*layer, frame.camera.position);
        binned.add(*layer);
        if (!draw.material->self_shadows) {
          own_tables.try_emplace({draw.object, draw.material.get()}, (own_tables.size() + 1) * binned.tile_count());
        }
      }
    }
  }
  pages = std::vector<std::atomic<const ShadowPage*>>((own_tables.size() + 1) * binned.tile_count());
  forget_pages();
}

void ShadowMap::forget_pages() {
  for (std::atomic<const ShadowPage*>& page : pages) {
    page.store(&ShadowPage::undrawn, std::memory_order_relaxed);
  }
}

std::size_t ShadowMap::table_of(const Draw& receiver) const {
  const auto found = own_tables.find({receiver.object, receiver.material.get()});
  return found == own_tables.end() ? 0 : found->second;
}

bool ShadowMap::may_darken(const HalfSpace& plane, const View& camera, int left, int top, int side) const {
  const View& view = fit.view;
  Box seen;  // Texels, and the depth in the camera's view.
  for (const int y : {top - kReachInPixels, top + side + kReachInPixels}) {
    for (const int x : {left - kReachInPixels, left + side + kReachInPixels}) {
      const Double3 start = camera.orthographic ? camera.ray(x, y) : Double3{};
      const Double3 along = camera.orthographic ? camera.forward : camera.ray(x, y);
      const double depth = -plane.distance(camera.position + start) / dot(plane.normal, along);
      const Double3 p = start + along * depth;
      const double w = view.orthographic ? 1 : clip_coordinate(from_camera[2], p.x, p.y, p.z);
      if (!std::isfinite(depth) || !(w > 0) || !(camera.orthographic || depth > 0)) {
        return true;
      }
      seen.add(Double3{clip_coordinate(from_camera[0], p.x, p.y, p.z) / (w * kSubpixels) + view.width / 2.0,
                       clip_coordinate(from_camera[1], p.x, p.y, p.z) / (w * kSubpixels) + view.height / 2.0, depth});
    }
  }
  if (seen.high.z < fit.from_depth || seen.low.z > fit.to_depth) {
    return false;
  }
  const auto pages_between = [](double low, double high, int count) {
    return std::pair(static_cast<int>(std::clamp<double>((low - kReachInTexels) / kGrid.step, 0, count)),
                     static_cast<int>(std::clamp<double>((high + kReachInTexels) / kGrid.step + 1, 0, count)));
  };
  const auto [first_column, end_column] = pages_between(seen.low.x, seen.high.x, binned.columns);
  const auto [first_row, end_row] = pages_between(seen.low.y, seen.high.y, binned.rows);
  for (int row = first_row; row < end_row; ++row) {
    for (int column = first_column; column < end_column; ++column) {
      if (!binned.runs_of(row * binned.columns + column).empty()) {
        return true;
      }
    }
  }
  return false;
}

}  // namespace celrast
