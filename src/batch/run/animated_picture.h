#pragma once

#include "batch/run/loaded_cells.h"
#include "image/encode/encoding.h"

namespace celrast {

/// The bytes of a looping file with a frame for each cell. Only a few frames are in memory at once. Throws Error.
std::string draw_animated_picture(LoadedCells& cells, const Encoding& encoding, std::string_view stamp);

}  // namespace celrast
