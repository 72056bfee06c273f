#pragma once

#include <filesystem>

#include "image/palette/palette.h"

namespace celrast {

/// Reads the opaque colours of a GIMP palette (.gpl), a JASC palette (.pal), a list of hexadecimal colours (.hex, or
/// Paint.NET's .txt) or a PNG. A colour that comes twice counts once. Throws Error.
Palette read_palette(const std::filesystem::path& file);

}  // namespace celrast
