// The clusters come from Lloyd's k-means. Each starting centre is the colour that the earlier ones serve worst, which
// is the greedy form of k-means++ (Arthur and Vassilvitskii, 2007) and needs no random numbers.
#include "image/palette/histogram.h"

#include <map>

namespace celrast {
namespace {

/// Colours taken together, with their weighted mean in Oklab.
struct Cluster {
  Double3 sum;
  double weight = 0;

  void add(const Float3& color, double share) {
    sum = sum + to_double(color) * share;
    weight += share;
  }
  Float3 mean() const { return to_float(sum * (1 / weight)); }
};

struct WeightedColor {
  Float3 oklab;
  double weight = 0;
};

/// Gathers colours that differ only in the low three bits of each channel. A bin weighs the square root of its pixels,
/// so that a large gradient does not take the whole palette.
std::vector<WeightedColor> bin_colors(std::span<const std::pair<std::uint32_t, std::int64_t>> counts) {
  std::map<std::uint32_t, Cluster> bins;
  for (const auto& [rgb, count] : counts) {
    bins[rgb & 0xF8F8F8U].add(to_oklab(opaque_pixel(rgb)), static_cast<double>(count));
  }
  std::vector<WeightedColor> colors;
  colors.reserve(bins.size());
  for (const auto& [rgb, bin] : bins) {
    colors.push_back({bin.mean(), std::sqrt(bin.weight)});
  }
  return colors;
}

std::vector<Float3> starting_centers(std::span<const WeightedColor> colors, std::size_t count, float spacing) {
  std::vector<Float3> centers;
  std::vector<double> errors(colors.size());
  std::ranges::transform(colors, errors.begin(), &WeightedColor::weight);  // No two colours are much over 1 apart.
  while (centers.size() < count) {
    const auto worst = std::ranges::max_element(errors);
    if (*worst == 0) {
      break;
    }
    centers.push_back(colors[worst - errors.begin()].oklab);
    for (std::size_t i = 0; i < colors.size(); ++i) {
      const float gap = distance_squared(colors[i].oklab, centers.back());
      errors[i] = gap < spacing * spacing ? 0 : std::min(errors[i], colors[i].weight * gap);
    }
  }
  return centers;
}

/// Moves each centre to the mean of the colours that are nearest to it. Returns whether any moved.
bool move_centers(std::span<const WeightedColor> colors, std::vector<Float3>& centers) {
  std::vector<Cluster> clusters(centers.size());
  for (const WeightedColor& color : colors) {
    clusters[nearest_color(centers, color.oklab)].add(color.oklab, color.weight);
  }
  bool moved = false;
  for (std::size_t i = 0; i < centers.size(); ++i) {
    if (clusters[i].weight > 0 && clusters[i].mean() != centers[i]) {
      centers[i] = clusters[i].mean();
      moved = true;
    }
  }
  return moved;
}

}  // namespace

void ColorHistogram::add(const Image& picture) {
  const std::span<const Pixel> pixels = picture.pixels();
  for (std::size_t first = 0, end = 0; first < pixels.size(); first = end) {
    while (end < pixels.size() && pixels[end] == pixels[first]) {
      ++end;
    }
    if (is_solid(pixels[first])) {
      counts_[rgb_bits(pixels[first])] += static_cast<std::int64_t>(end - first);
    }
  }
}

std::vector<Pixel> ColorHistogram::choose(int count, float spacing) const {
  // Sorted, since a sum of floating-point numbers depends on their order.
  std::vector<std::pair<std::uint32_t, std::int64_t>> counts(counts_.begin(), counts_.end());
  std::ranges::sort(counts);
  std::vector<Pixel> chosen;
  if (std::ssize(counts) <= count) {
    for (const auto& entry : counts) {
      chosen.push_back(opaque_pixel(entry.first));
    }
  } else {
    constexpr int kMostRounds = 16;
    const std::vector<WeightedColor> colors = bin_colors(counts);
    std::vector<Float3> centers = starting_centers(colors, count, spacing);
    for (int round = 0; round < kMostRounds && move_centers(colors, centers); ++round) {
    }
    std::ranges::transform(centers, std::back_inserter(chosen), from_oklab);
  }
  std::ranges::sort(chosen, {}, [](Pixel color) { return std::pair(to_oklab(color).x, rgb_bits(color)); });
  chosen.erase(std::unique(chosen.begin(), chosen.end()), chosen.end());
  return chosen;
}

}  // namespace celrast
