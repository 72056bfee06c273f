#include "image/sheet/bleed.h"

#include <array>
#include <vector>

namespace celrast {

void bleed_colors(Image& page, std::span<const Rect> frames, int reach) {
  const bool has_alpha = page.format() == PixelFormat::kRgba;
  const int width = page.width();
  std::vector<bool> colored(page.pixels().size());
  for (const Rect& frame : frames) {
    for (int y = frame.y; y < frame.y + frame.height; ++y) {
      for (int x = frame.x; x < frame.x + frame.width; ++x) {
        colored[y * width + x] = page(x, y).a > 0;
      }
    }
  }
  // A flood, one ring of pixels at a time. Sides go before corners, since they are nearer.
  using Offsets = std::array<std::array<int, 2>, 4>;
  constexpr Offsets kSides{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};
  constexpr Offsets kCorners{{{1, 1}, {-1, 1}, {1, -1}, {-1, -1}}};
  const auto is_bare = [&](int x, int y) {
    return x >= 0 && y >= 0 && x < width && y < page.height() && !colored[y * width + x];
  };
  std::vector<std::array<int, 2>> ring;
  for (int y = 0; y < page.height(); ++y) {
    for (int x = 0; x < width; ++x) {
      if (colored[y * width + x] &&
          std::ranges::any_of(kSides, [&](auto to) { return is_bare(x + to[0], y + to[1]); })) {
        ring.push_back({x, y});
      }
    }
  }
  for (int round = 0; round < reach; ++round) {
    std::vector<std::array<int, 2>> next;
    for (const Offsets& offsets : {kSides, kCorners}) {
      for (const auto& [x, y] : ring) {
        for (const auto& [right, down] : offsets) {
          if (is_bare(x + right, y + down)) {
            Pixel& pixel = page(x + right, y + down) = page(x, y);
            pixel.a = has_alpha ? 0 : pixel.a;
            colored[(y + down) * width + x + right] = true;
            next.push_back({x + right, y + down});
          }
        }
      }
    }
    ring = std::move(next);
  }
}

}  // namespace celrast
