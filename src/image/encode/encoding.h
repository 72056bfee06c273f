// One picture as the bytes of a file, in any format.
#pragma once

#include <string>
#include <string_view>

#include "celrast/image.h"
#include "image/encode/format.h"

namespace celrast {

/// The bytes of a file that holds one picture. A stamp is a short ASCII text that is kept in the file.
/// 16-bit grey can only be a PNG. Throws Error.
std::string encode_picture(const Image& image, const Encoding& encoding, std::string_view stamp = {});

/// What the format does with alpha that it cannot hold, as a warning. Empty if the picture loses nothing.
std::string_view alpha_warning(const Image& image, PictureFormat format);

}  // namespace celrast
