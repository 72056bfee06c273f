// Reads shadow maps, and draws each page when it is first read.
#pragma once

#include "raster/kernel/tile.h"
#include "raster/worker.h"
#include "simd/vec.h"

namespace celrast::CELRAST_ISA {

class ShadowPages {
 public:
  explicit ShadowPages(Worker& worker) : worker_(worker) {}

  /// Where the texel nearest to `at` hides it. x and y count from the first texel's centre, and z is the nearness.
  /// Lanes that are not wanted are not hidden.
  Mask hidden(const ShadowMap& map, const Vec3& at, Mask wanted);

  /// How far the four texels round `at` hide it, weighted bilinearly.
  Float hidden_share(const ShadowMap& map, const Vec3& at, Mask wanted);

 private:
  /// Calls `read(texels, index, lanes)` for each page with something in it that a wanted lane lies in.
  template <class Read>
  void for_each_page(const ShadowMap& map, Float x, Float y, Mask wanted, const Read& read);
  const float* draw(const ShadowMap& map, int page);

  Worker& worker_;
  Tile tile_;
};

}  // namespace celrast::CELRAST_ISA
