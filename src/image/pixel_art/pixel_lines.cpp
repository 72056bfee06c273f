#include "image/pixel_art/pixel_lines.h"

#include <algorithm>

namespace celrast {
namespace {

/// How far, in pixels, a surface must stand in front of another to be outlined on it.
constexpr float kLineDepth = 2.5F;
/// The share by which that is less where the key frame has a line, and more where it has none.
constexpr float kLineHold = 0.25F;
/// A line of fewer pixels reads as dirt.
constexpr std::size_t kShortestLine = 3;

void mark_inner_lines(PixelGrid& grid, const PixelGrid& key) {
  grid.for_each([&](int x, int y) {
    ArtPixel& pixel = grid(x, y);
    const float hold = key.width() == 0 ? 0 : key.at(x, y).is_line() ? -kLineHold : kLineHold;
    // A steep surface has a gap in depth from pixel to pixel too, but no step between its samples.
    const auto is_in_front = [&](Step step) {
      const ArtPixel beside = grid.at(x + step.x, y + step.y);
      return !beside.is_clear() && pixel.depth - beside.depth > kLineDepth * (1 + hold) &&
             (pixel.at_depth_step || beside.at_depth_step);
    };
    if (!pixel.is_clear() && std::ranges::any_of(kSideSteps, is_in_front)) {
      pixel.line = LineKind::kInner;
    }
  });
}

/// Each clear pixel that shares a side with a surface. It takes the sample and colour of the nearest such surface.
void mark_outline(PixelGrid& grid) {
  grid.for_each([&](int x, int y) {
    ArtPixel& pixel = grid(x, y);
    if (!pixel.is_clear()) {
      return;
    }
    for (const Step step : kSideSteps) {
      const ArtPixel beside = grid.at(x + step.x, y + step.y);
      if (beside.is_surface() && (pixel.is_clear() || beside.depth < pixel.depth)) {
        pixel = beside;
        pixel.line = LineKind::kOutline;
      }
    }
  });
}

/// Whether a pixel is the corner of an L whose arms stay joined without it, and no surface would be left bare.
bool is_doubled_corner(const PixelGrid& grid, int x, int y) {
  std::array<bool, 8> ring{};
  for (std::size_t i = 0; i < ring.size(); ++i) {
    const ArtPixel beside = grid.at(x + kRingSteps[i].x, y + kRingSteps[i].y);
    if (i % 2 == 0 && beside.is_clear()) {
      return false;
    }
    ring[i] = beside.is_line();
  }
  // Yokoi's connectivity number: how many separate pieces of line touch the pixel.
  int pieces = 0;
  for (std::size_t side = 0; side < ring.size(); side += 2) {
    pieces += !ring[side] && (ring[side + 1] || ring[(side + 2) % 8]) ? 1 : 0;
  }
  return (ring[0] || ring[4]) && (ring[2] || ring[6]) && pieces <= 1;
}

void remove_doubled_corners(PixelGrid& grid) {
  // Inner lines give way first, so that the outline keeps its course.
  for (const LineKind kind : {LineKind::kInner, LineKind::kOutline, LineKind::kInner}) {
    grid.for_each([&](int x, int y) {
      if (grid(x, y).line == kind && is_doubled_corner(grid, x, y)) {
        grid(x, y).line = LineKind::kNone;
      }
    });
  }
}

/// Removes short inner lines, and the dot of outline in a hole of one pixel.
void remove_specks(PixelGrid& grid) {
  std::vector<bool> seen(static_cast<std::size_t>(grid.width()) * grid.height());
  const auto is_enclosed_line = [&](int x, int y) {
    return grid.at(x, y).is_line() && std::ranges::none_of(kSideSteps, [&](Step step) {
             return grid.contains(x + step.x, y + step.y) && grid.at(x + step.x, y + step.y).is_clear();
           });
  };
  std::vector<Step> piece;
  const auto take = [&](int x, int y) {
    if (grid.at(x, y).line == LineKind::kInner && !seen[y * grid.width() + x]) {
      seen[y * grid.width() + x] = true;
      piece.push_back({x, y});
    }
  };
  grid.for_each([&](int x, int y) {
    piece.clear();
    take(x, y);
    for (std::size_t next = 0; next < piece.size(); ++next) {  // NOLINT(modernize-loop-convert): the piece grows.
      for (const Step step : kRingSteps) {
        take(piece[next].x + step.x, piece[next].y + step.y);
      }
    }
    for (std::size_t i = 0; piece.size() < kShortestLine && i < piece.size(); ++i) {
      grid(piece[i].x, piece[i].y).line = LineKind::kNone;
    }
  });
  grid.for_each([&](int x, int y) {
    if (is_enclosed_line(x, y) &&
        std::ranges::none_of(kRingSteps, [&](Step step) { return grid.at(x + step.x, y + step.y).is_line(); })) {
      grid(x, y).line = LineKind::kNone;
    }
  });
}

}  // namespace

void draw_pixel_lines(PixelGrid& grid, PixelLines lines, const PixelGrid& key) {
  if (lines == PixelLines::kNone) {
    return;
  }
  if (lines == PixelLines::kAll) {
    mark_inner_lines(grid, key);
  }
  mark_outline(grid);
  remove_doubled_corners(grid);
  remove_specks(grid);
}

}  // namespace celrast
