// The PNG files that nearly all textures are: 8 bits a channel, and not interlaced.
#pragma once

#include <optional>
#include <string_view>

#include "assets/texture/texture.h"

namespace celrast {

/// Several times as fast as stb_image, with the same pixels. None for any other kind of file, and for one that has a
/// flaw, which stb_image then reads or refuses. The caller has checked the picture's size against the limits.
std::optional<Picture> decode_plain_png(std::string_view bytes);

}  // namespace celrast
