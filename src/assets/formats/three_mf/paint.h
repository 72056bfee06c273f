// The colours that users of PrusaSlicer and Bambu Studio paint on with a brush.
//
// A painted triangle carries a tree, written as hexadecimal digits that are read from the last to the first. The low
// two bits of a digit say how many of the triangle's sides are halved. If none is, the high two are its filament, where
// 0 is unpainted and 3 means 3 plus the digits that follow, up to one that is not 15. Otherwise the high two say which
// corner counts as the first, and the trees of the pieces follow, the last piece first.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "assets/model/model_data.h"

namespace celrast::three_mf {

struct PaintedTriangle {
  std::uint32_t triangle = 0;
  std::string_view tree;
};

/// Cuts the painted triangles of a mesh that has no parts yet, and gives the pieces their filaments' materials.
/// `materials` has one entry for each triangle, before and after. The surface keeps its shading and stays closed.
void apply_paint(Model& model, Mesh& mesh, std::vector<std::uint32_t>& materials,
                 std::span<const PaintedTriangle> painted,
                 const std::function<std::uint32_t(std::uint32_t filament)>& material_of);

}  // namespace celrast::three_mf
