// Any bytes must give either an Error or a texture.
#include "assets/texture/picture.h"

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  try {
    // Larger ones take the same paths, only slowly.
    if (celrast::picture_pixels(bytes) <= 1 << 16) {
      const celrast::Texture texture(celrast::decode_picture(bytes), {});
    }
  } catch (const celrast::Error&) {
    return 0;
  }
  return 0;
}
