#pragma once

#include <cstddef>

#include "raster/frame/frame.h"

namespace celrast::cli {

/// Counting every instance.
inline std::size_t triangle_count(const Frame& frame) {
  std::size_t count = 0;
  for (const Draw& draw : frame.draws) {
    count += draw.mesh->parts[draw.part].triangle_count;
  }
  return count;
}

}  // namespace celrast::cli
