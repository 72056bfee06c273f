#pragma once

#include <filesystem>

#include "image/palette/palette.h"

namespace celrast {

/// Reads a GIMP palette (.gpl), a list of hexadecimal colours (.hex), or the colours of a PNG's opaque pixels. The
/// contents tell which it is. A colour that comes twice counts once. Throws Error.
Palette read_palette(const std::filesystem::path& file);

}  // namespace celrast
