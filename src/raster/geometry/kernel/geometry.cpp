// There is no vertex stage: transforming each corner again is cheaper than storing it and fetching it back.
#include "raster/geometry/kernel/geometry.h"

#include "raster/geometry/clipper.h"

namespace celrast::CELRAST_ISA {
namespace {

/// Below this extent in subpixels, a triangle's area fits 32 bits. Larger ones go the clipper's way.
constexpr int kMostExtent = 1 << 15;

struct Corner {
  Int x;
  Int y;
  Float nearness;
  Mask in_front;  ///< Of the near plane.
  Mask in_range;  ///< And inside the guard band; else x and y mean nothing.
};

Corner project(const View& view, const Layer& layer, const Vec3& position) {
  const Vec3 p = position - layer.pivot;
  Float x = clip_coordinate(layer.to_clip[0], p.x, p.y, p.z);
  Float y = clip_coordinate(layer.to_clip[1], p.x, p.y, p.z);
  const Float depth = clip_coordinate(layer.to_clip[2], p.x, p.y, p.z);
  const Float nearness = view.orthographic ? -depth : 1.0F / depth;
  if (!view.orthographic) {
    x *= nearness;
    y *= nearness;
  }
  const Mask in_front = depth >= view.near;
  return {nearest_int(x) + view.width * (kSubpixels / 2), nearest_int(y) + view.height * (kSubpixels / 2), nearness,
          in_front, in_front & (abs(x) < view.guard_band()) & (abs(y) < view.guard_band())};
}

/// Along one axis: the triangles' extent, and the pixels that have a sample within it.
struct Extent {
  Extent(Int a, Int b, Int c, int pixels, int samples) {
    const Int low = min(min(a, b), c);
    const Int high = max(max(a, b), c);
    size = high - low;
    first = max(shift_right<kSubpixelBits>(low + (sample_inset(samples) - 1)), Int(0));
    last = min(shift_right<kSubpixelBits>(high - (sample_inset(samples) + 1)), Int(pixels - 1));
  }

  Int first_tile(const TileGrid& grid) const {
    return divide(max(first + (grid.apron + grid.step - grid.side), Int(0)), grid.step);
  }
  Int last_tile(const TileGrid& grid, int pixels) const {
    return divide(min(last + grid.apron, Int(pixels - 1)), grid.step);
  }
  static Int divide(Int a, int b) { return nearest_int(floor((to_floats(a) + 0.5F) * (1 / static_cast<float>(b)))); }

  Int size;
  Int first;
  Int last;
};

/// Whether each triangle certainly covers no sample in a square of pixels, which begins where its bounds do.
Mask misses_square(const std::array<Corner, 3>& corners, Int area, Int left, Int top, int side, int samples) {
  const Mask flipped = area < 0;
  const auto inwards = [&](Int value) { return select(flipped, Int(0) - value, value); };
  struct Edge {
    Int at_corner;
    Int step_x;  ///< For each subpixel.
    Int step_y;
  };
  const auto edge = [&](const Corner& from, const Corner& to) {
    const Int step_x = inwards(from.y - to.y);
    const Int step_y = inwards(to.x - from.x);
    return Edge{
        step_x * (shift_left<kSubpixelBits>(left) - from.x) + step_y * (shift_left<kSubpixelBits>(top) - from.y),
        step_x, step_y};
  };
  const Edge a = edge(corners[0], corners[1]);
  const Edge b = edge(corners[1], corners[2]);
  const Int sum = inwards(area);  // Of all three edge functions, anywhere.
  Int all_outside = -1;           // In the sign bit.
  for (int sample = 0; sample < samples; ++sample) {
    const SamplePosition at = sample_position(samples, sample);
    Int row_a = a.at_corner + a.step_x * at.x + a.step_y * at.y;
    Int row_b = b.at_corner + b.step_x * at.x + b.step_y * at.y;
    for (int row = 0; row < side; ++row) {
      Int value_a = row_a;
      Int value_b = row_b;
      for (int column = 0; column < side; ++column) {
        all_outside = all_outside & (value_a | value_b | (sum - value_a - value_b));
        value_a = value_a + shift_left<kSubpixelBits>(a.step_x);
        value_b = value_b + shift_left<kSubpixelBits>(b.step_x);
      }
      row_a = row_a + shift_left<kSubpixelBits>(a.step_y);
      row_b = row_b + shift_left<kSubpixelBits>(b.step_y);
    }
  }
  return all_outside < 0;
}

void bin_general(Binner& binner, std::uint32_t source, const std::uint32_t* indices) {
  const Layer& layer = binner.layer();
  const auto vertex = [&](int corner) {
    return ScreenVertex(binner.target().view, clip_vertex(layer, indices[corner], corner));
  };
  bin_triangle(binner, vertex(0), vertex(1), vertex(2), source);
}

}  // namespace

[[gnu::flatten]] void bin_surface(Binner& binner, const Chunk& chunk) {
  const BinnedView& target = binner.target();
  const View view = target.view;
  const Layer layer = binner.layer();
  const Float4* positions = layer.mesh->positions.data();
  for_each_vector(*layer.mesh, chunk, [&](std::uint32_t first, const std::uint32_t* indices, Mask real) {
    const auto corner = [&](int which) {
      return project(view, layer, load_points(positions, [&](int lane) { return indices[3 * lane + which]; }));
    };
    const Corner a = corner(0);
    const Corner b = corner(1);
    const Corner c = corner(2);
    const Extent across(a.x, b.x, c.x, view.width, target.samples);
    const Extent down(a.y, b.y, c.y, view.height, target.samples);
    const Mask in_range = a.in_range & b.in_range & c.in_range;
    const Mask small = in_range & (max(across.size, down.size) < kMostExtent);
    const Mask no_sample = (across.first > across.last) | (down.first > down.last);

    const Int area = (b.x - a.x) * (c.y - a.y) - (c.x - a.x) * (b.y - a.y);
    const Mask back = layer.mirrored ? area < 0 : area > 0;
    const Mask culled = layer.cull_back ? back | (area == 0) : area == 0;
    Mask kept = real & small & !(no_sample | culled);
    if (const Mask tiny = kept & (max(across.last - across.first, down.last - down.first) < target.tested_side);
        any(tiny)) {
      kept =
          kept & !(tiny & misses_square({a, b, c}, area, across.first, down.first, target.tested_side, target.samples));
    }
    const std::uint32_t quick = kept.bits();
    const std::uint32_t general =
        (real & (!small) & (!(in_range & no_sample)) & (a.in_front | b.in_front | c.in_front)).bits();
    if ((quick | general) == 0) {
      return;
    }

    const Int source = Int::count() + static_cast<std::int32_t>(first);
    const Records first_words(from_bits(a.x), from_bits(a.y), a.nearness, 1.0F / to_floats(area));
    const Records second_words(from_bits(b.x), from_bits(b.y), b.nearness, from_bits(source));
    const Records third_words(from_bits(c.x), from_bits(c.y), c.nearness,
                              from_bits(select(back, Int(Triangle::kBack), Int(0))));
    const Int column = across.first_tile(target.grid);
    const Int row = down.first_tile(target.grid);
    const Int extra_columns = across.last_tile(target.grid, view.width) - column;
    const Int extra_rows = down.last_tile(target.grid, view.height) - row;
    const std::uint32_t several_tiles = ((extra_columns | extra_rows) > 0).bits();
    const Lanes<std::int32_t> tiles = (row * target.columns + column).lanes();
    const Lanes<std::int32_t> columns = extra_columns.lanes();
    const Lanes<std::int32_t> rows = extra_rows.lanes();

    auto* triangle = binner.arena().allocate<Triangle>(std::popcount(quick));
    for_each_bit(quick | general, [&](int lane) {
      if ((general >> lane & 1U) != 0) {
        bin_general(binner, first + lane, indices + 3 * lane);
        return;
      }
      first_words.copy(lane, &triangle->a);
      second_words.copy(lane, &triangle->b);
      third_words.copy(lane, &triangle->c);
      if ((several_tiles >> lane & 1U) == 0) {
        binner.add(triangle, tiles[lane]);
      } else {
        for (int y = 0; y <= rows[lane]; ++y) {
          for (int x = 0; x <= columns[lane]; ++x) {
            binner.add(triangle, tiles[lane] + y * target.columns + x);
          }
        }
      }
      ++triangle;
    });
  });
}

}  // namespace celrast::CELRAST_ISA
