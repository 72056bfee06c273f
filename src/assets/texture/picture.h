// PNG, JPEG, TGA, BMP and WebP files. Errors give the cause alone; the caller knows what to call the file.
#pragma once

#include <cstdint>
#include <string_view>

#include "assets/texture/texture.h"
#include "celrast/error.h"

namespace celrast {

class PictureTooLarge : public Error {
 public:
  using Error::Error;
};

/// The number of pixels, from the header alone. Throws Error for an unknown format or a size beyond the limits.
std::int64_t picture_pixels(std::string_view bytes);

/// Throws Error.
Picture decode_picture(std::string_view bytes);

}  // namespace celrast
