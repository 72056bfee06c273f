// A tile's visibility buffer (Burns and Hunt, "The Visibility Buffer"): the depth and the id of the triangle that each
// sample sees. Shading comes afterwards, once for each visible piece.
#pragma once

#include <limits>
#include <vector>

#include "raster/geometry/bins.h"
#include "simd/masked.h"
#include "simd/quad.h"

namespace celrast::CELRAST_ISA {

/// A block is the pixels of one vector: 4x4, 4x2 or 2x2. Buffers hold a tile block by block.
inline constexpr int kBlockWidth = kQuads >= 2 ? 4 : 2;
inline constexpr int kBlockHeight = kQuads == 4 ? 4 : 2;

/// Each lane's place in its block.
inline Int lane_x() { return (Int::count() & 1) | (shift_right<1>(Int::count()) & 2); }
inline Int lane_y() { return (shift_right<1>(Int::count()) & 1) | (shift_right<2>(Int::count()) & 2); }

/// Where each lane stands for a whole block, four to a row: the pixel at which it begins.
inline Int block_columns() { return (Int::count() & 3) * kBlockWidth; }
inline Int block_rows() { return shift_right<2>(Int::count()) * kBlockHeight; }

/// A triangle's id is its place in the tile's list, so ids rise in the order of the scene.
inline constexpr std::int32_t kNoTriangle = std::numeric_limits<std::int32_t>::max();

/// The tile's triangles of one layer.
struct Group {
  const Layer* layer;
  std::int32_t first;
  std::int32_t end;
};

/// A triangle and one quad or block of the tile that it shows in. One 128-bit load.
struct Patch {
  const Triangle* triangle;
  std::uint8_t x;
  std::uint8_t y;
  std::uint16_t slot;  ///< An index whose meaning is up to the list that holds the patch.
  std::int32_t id;
};

inline Patch make_patch(const Triangle* triangle, std::int32_t id, int x, int y, std::size_t slot = 0) {
  return {triangle, static_cast<std::uint8_t>(x), static_cast<std::uint8_t>(y), static_cast<std::uint16_t>(slot), id};
}

inline Patch quad_of_block(const Patch& block, int quad, std::size_t slot = 0) {
  return make_patch(block.triangle, block.id, block.x + quad % 2 * 2, block.y + quad / 2 * 2, slot);
}

/// Calls `visit(patches, count)` with a vector's worth of quads. Past `count`, the last one is repeated.
template <class Visit>
void for_each_vector(std::span<const Patch> quads, const Visit& visit) {
  std::array<Patch, kQuads> last;
  for (std::size_t first = 0; first < quads.size(); first += kQuads) {
    const std::size_t count = std::min<std::size_t>(kQuads, quads.size() - first);
    const Patch* patches = &quads[first];
    if (count < kQuads) {
      last.fill(quads.back());
      std::copy_n(patches, count, last.begin());
      patches = last.data();
    }
    visit(patches, static_cast<int>(count));
  }
}

/// The triangle's id in each lane, for as many quads as fill a vector.
inline Int own_ids(const Patch* quads) {
  return bits_of(spread<3>(Float::load(reinterpret_cast<const float*>(quads))));
}

/// The coordinates of a vector's pixels in the view.
struct Pixels {
  Int x;
  Int y;
};

class Tile {
 public:
  static constexpr int kMostSide = 96;  ///< With the apron of the widest ink.

  /// Gathers the tile's triangles. The buffers are left as they are.
  void open(const BinnedView& source, int index) { open(source, index, source.runs_of(index)); }
  void open(const BinnedView& source, int index, std::span<const Run> runs);

  /// x and y count from the tile's corner.
  int block_at(unsigned x, unsigned y) const {
    return static_cast<int>(y / kBlockHeight * blocks_per_row + x / kBlockWidth);
  }
  static int quad_at(unsigned x, unsigned y) {
    return static_cast<int>(x % kBlockWidth / 2 + y % kBlockHeight / 2 * 2);
  }

  /// Where a quad lies, counted in quads, in a buffer that has `pitch` vectors for each block.
  std::size_t place_of(const Patch& quad, int pitch) const {
    return static_cast<unsigned>(block_at(quad.x, quad.y) * pitch * kQuads + quad_at(quad.x, quad.y));
  }

  /// What one sample of each pixel sees, in as many quads as fill a vector.
  Int ids_at(const Patch* quads, int sample) const {
    return bits_of(
        load_quads([&](int i) { return reinterpret_cast<const Quad*>(&ids[sample]) + place_of(quads[i], samples); }));
  }

  int block_count() const { return side * side / kLanes; }

  Pixels pixels_of_block(const Patch& block) const { return {lane_x() + (left + block.x), lane_y() + (top + block.y)}; }
  /// The same for as many quads as fill a vector.
  Pixels pixels_of_quads(const Patch* quads) const {
    const Int xy = bits_of(spread<2>(Float::load(reinterpret_cast<const float*>(quads))));
    return {(xy & 0xFF) + ((lane_x() & 1) + left), (shift_right<8>(xy) & 0xFF) + ((lane_y() & 1) + top)};
  }

  /// If so, few quads share a triangle, and their vertices are worth prefetching.
  bool has_many_triangles() const { return triangles.size() > 512; }

  /// Sets every sample to the far plane.
  void clear_nearness() { std::fill(nearness.begin(), nearness.end(), Float(binned->view.nearness(binned->view.far))); }

  /// Whether one opaque triangle is all that there is, and every sample sees it.
  bool is_filled() const;

  /// Calls `visit(block, x, y)` for each block that has a pixel in the view.
  template <class Visit>
  void for_each_block(const Visit& visit) const {
    for (int y = 0; y < height; y += kBlockHeight) {
      for (int x = 0, block = block_at(0, y); x < width; x += kBlockWidth, ++block) {
        visit(block, x, y);
      }
    }
  }

  /// Calls `visit(run)` for each stretch of a group's triangles that `wanted(triangle)` accepts.
  template <class Wanted, class Visit>
  void for_each_run(const Group& group, const Wanted& wanted, const Visit& visit) const {
    for (std::int32_t first = group.first, end = first; first < group.end; first = ++end) {
      while (end < group.end && wanted(*triangles[end])) {
        ++end;
      }
      if (end > first) {
        visit(Group{group.layer, first, end});
      }
    }
  }

  /// Copies a buffer of 32-bit values into rows, `stride` values apart. Block b is `blocks[b * pitch]`.
  void copy_to_rows(const void* blocks, int pitch, void* rows, std::size_t stride) const;

  const BinnedView* binned = nullptr;
  int left = 0;  ///< Its corner in the view.
  int top = 0;
  int side = 0;
  int blocks_per_row = 0;
  int width = 0;  ///< Up to the view's right and bottom edges.
  int height = 0;
  int samples = 1;

  std::vector<const Triangle*> triangles;  ///< By id, with a vector's worth of repeats at the end.
  std::vector<std::uint32_t> group_of;     ///< By id.
  std::vector<Group> groups;

  std::vector<Float> nearness;  ///< At [block * samples + sample].
  std::vector<Int> ids;
};

}  // namespace celrast::CELRAST_ISA
