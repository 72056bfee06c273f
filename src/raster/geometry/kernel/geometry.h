// From a chunk of a mesh to triangles in bins, a vector of triangles at a time.
#pragma once

#include "raster/geometry/binner.h"
#include "simd/vec.h"

namespace celrast::CELRAST_ISA {

void bin_surface(Binner& binner, const Chunk& chunk);

/// Calls `visit(first, indices, real)` with the three vertex indices of each of kLanes triangles, and the lanes that
/// hold one. Lanes past the chunk's end have vertex 0.
template <class Visit>
void for_each_vector(const Mesh& mesh, const Chunk& chunk, const Visit& visit) {
  std::array<std::uint32_t, std::size_t{3} * kLanes> last{};
  for (std::uint32_t done = 0; done < chunk.count; done += kLanes) {
    const std::uint32_t count = std::min<std::uint32_t>(kLanes, chunk.count - done);
    const std::uint32_t* indices = &mesh.indices[std::size_t{3} * (chunk.first + done)];
    if (count < kLanes) {
      std::copy_n(indices, 3 * count, last.begin());
      indices = last.data();
    }
    visit(chunk.first + done, indices, Mask::first(static_cast<int>(count)));
  }
}

}  // namespace celrast::CELRAST_ISA
