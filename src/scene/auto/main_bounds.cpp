#include "scene/auto/main_bounds.h"

#include <algorithm>
#include <vector>

#include "scene/auto/facet_alpha.h"
#include "scene/build/boxes.h"

namespace celrast {
namespace {

/// False for shadow catchers, hit boxes and the clear parts of cut-outs.
bool can_be_seen(const Facet& facet, const AlphaKeys& keys) {
  constexpr double kFaintest = 0.12;
  if (!keys.blended && !keys.masked) {
    return true;
  }
  const double least = keys.masked ? keys.cutoff : kFaintest;
  const double alpha = keys.opacity * most_vertex_alpha(facet);
  if (alpha < least || keys.texture == nullptr) {
    return alpha >= least;
  }
  const TexelSamples samples(facet, *keys.texture);
  for (int i = 0; i < samples.count(); ++i) {
    const auto [x, y] = samples.at(i);
    if (alpha * texel_at(*keys.texture->picture, x, y)[3] >= least * 255) {
      return true;
    }
  }
  return false;
}

/// A box cut into slices along one axis, with the area that lies in each.
class Slices {
 public:
  Slices(const Box& box, std::size_t axis)
      : axis_(axis), low_(along_axis(box.low, axis)), high_(along_axis(box.high, axis)) {}

  void add(const Box& bounds, double area) {
    const std::size_t first = slice_at(along_axis(bounds.low, axis_));
    areas_[first] += area;
    reach_[first] = std::max(reach_[first], slice_at(along_axis(bounds.high, axis_)) + 1);
  }

  /// Empty slices part the facets into groups. Returns the range that is left without the groups at either end that
  /// have next to none of the area.
  std::array<double, 2> main_range(double total_area) const {
    constexpr double kSpeckShare = 0.01;
    std::size_t first = kCount;
    std::size_t last = 0;
    for (std::size_t start = 0; start < kCount;) {
      double area = 0;
      std::size_t end = start + 1;
      for (std::size_t i = start; i < end; ++i) {
        area += areas_[i];
        end = std::max(end, reach_[i]);
      }
      if (area > kSpeckShare * total_area) {
        first = std::min(first, start);
        last = end;
      }
      start = end;
    }
    const auto place = [&](std::size_t slice) { return low_ + (high_ - low_) * static_cast<double>(slice) / kCount; };
    return {first == 0 || first > last ? -Box::kInfinity : place(first),
            last == kCount || first > last ? Box::kInfinity : place(last)};
  }

 private:
  static constexpr std::size_t kCount = 16;

  std::size_t slice_at(double place) const {
    const double share = high_ > low_ ? (place - low_) / (high_ - low_) : 0;
    return static_cast<std::size_t>(std::clamp(share * kCount, 0.0, kCount - 1.0));
  }

  std::size_t axis_;
  double low_;
  double high_;
  std::array<double, kCount> areas_{};
  std::array<std::size_t, kCount> reach_{};  ///< The end of the slices that the facets which begin here cover.
};

/// Judges by about `most` facets.
std::optional<Box> bounds_from_sample(const PosedModel& model, std::size_t most) {
  constexpr int kRounds = 6;
  constexpr double kWorthwhile = 0.7;  // Of the diagonal.
  const std::vector<AlphaKeys> alpha_keys(model.materials.begin(), model.materials.end());
  std::vector<std::pair<Box, double>> pieces;
  Box whole;
  for_each_facet(model, most, [&](const Facet& facet) {
    const Box bounds = box_of(facet.corners);
    whole.add(bounds);
    if (can_be_seen(facet, alpha_keys[facet.material])) {
      pieces.emplace_back(bounds, facet.area);
    }
  });
  if (most != kEveryFacet) {
    whole = rough_bounds(model);  // The sample may have missed a speck.
  }
  // With the farthest specks gone the slices are finer, and may show nearer ones.
  Box box;
  for (int round = 0; round < kRounds; ++round) {
    box = {};
    double area = 0;
    for (const auto& [bounds, piece_area] : pieces) {
      box.add(bounds);
      area += piece_area;
    }
    std::array slices{Slices(box, 0), Slices(box, 1), Slices(box, 2)};
    for (const auto& [bounds, piece_area] : pieces) {
      for (Slices& each : slices) {
        each.add(bounds, piece_area);
      }
    }
    const std::array ranges{slices[0].main_range(area), slices[1].main_range(area), slices[2].main_range(area)};
    const Box kept{{ranges[0][0], ranges[1][0], ranges[2][0]}, {ranges[0][1], ranges[1][1], ranges[2][1]}};
    Box rest;
    for (const auto& [bounds, piece_area] : pieces) {
      rest.add(box_holds(kept, bounds.center()) ? bounds : Box());
    }
    // What is small and near, such as the smoke over a chimney, belongs to the picture.
    if (rest.empty() || diagonal_of(rest) >= kWorthwhile * diagonal_of(box)) {
      break;
    }
    std::erase_if(pieces, [&](const auto& piece) { return !box_holds(kept, piece.first.center()); });
  }
  return !box.empty() && diagonal_of(box) < kWorthwhile * diagonal_of(whole) ? std::optional(box) : std::nullopt;
}

}  // namespace

std::optional<Box> find_main_bounds(const PosedModel& model) {
  // Every bare model file is asked, for the hint, and nearly all are whole. A sample shows that quickly.
  constexpr std::size_t kQuickLook = 2048;
  return bounds_from_sample(model, kQuickLook) ? bounds_from_sample(model, kEveryFacet) : std::nullopt;
}

}  // namespace celrast
