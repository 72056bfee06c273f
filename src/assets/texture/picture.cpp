#include "assets/texture/picture.h"

#include <webp/decode.h>

#include <memory>
#include <string>

#include "assets/texture/jpeg.h"
#include "assets/texture/plain_png.h"
#include "base/bytes.h"
#include "base/file_kind.h"
#include "base/limits.h"
#include "base/stb_image.h"

namespace celrast {
namespace {

struct Header {
  int width = 0;
  int height = 0;
  bool webp = false;
  std::optional<JpegHeader> jpeg;
};

void check_size(std::int64_t width, std::int64_t height) {
  if (width > limits::kTextureSide || height > limits::kTextureSide || width * height > limits::kTexturePixels) {
    throw PictureTooLarge("the picture is " + std::to_string(width) + "x" + std::to_string(height) + "; the limit is " +
                          std::to_string(limits::kTextureSide) + " a side and " +
                          std::to_string(limits::kTexturePixels) + " pixels");
  }
}

Header read_header(std::string_view bytes) {
  // stb_image does not tell the size of a PNG that it finds too large.
  if (bytes.starts_with("\x89PNG") && bytes.size() >= 24 && bytes.substr(12, 4) == "IHDR") {
    check_size(load<std::uint32_t>(&bytes[16], std::endian::big), load<std::uint32_t>(&bytes[20], std::endian::big));
  }
  if (const std::optional<JpegHeader> jpeg = read_jpeg_header(bytes)) {
    check_size(jpeg->width, jpeg->height);
    return {.width = jpeg->width, .height = jpeg->height, .jpeg = jpeg};
  }
  Header header;
  header.webp =
      bytes.starts_with("RIFF") && WebPGetInfo(data_of(bytes), bytes.size(), &header.width, &header.height) != 0;
  const bool known = header.webp || stbi_info_from_memory(data_of(bytes), static_cast<int>(bytes.size()), &header.width,
                                                          &header.height, nullptr) != 0;
  if (!known || header.width < 1 || header.height == 0) {
    const std::string_view kind = recognize_foreign_file(bytes);
    throw Error(kind.empty() ? "it is damaged, or not a PNG, JPEG, TGA, BMP or WebP picture"
                             : "it is " + std::string(kind));
  }
  // A BMP stored from the top has a negative height.
  check_size(header.width, std::abs(std::int64_t{header.height}));
  header.height = std::abs(header.height);
  return header;
}

/// stb_image takes the bytes past the end of a file for zeros, and would call half a BMP or TGA whole.
struct Source {
  std::string_view bytes;
  int reads_past_end = 0;

  static int read(void* user, char* to, int count) {
    auto& source = *static_cast<Source*>(user);
    const std::size_t copied = source.bytes.copy(to, static_cast<std::size_t>(count));
    source.bytes.remove_prefix(copied);
    source.reads_past_end += copied == 0 && count > 0 ? 1 : 0;
    return static_cast<int>(copied);
  }
  static void skip(void* user, int count) {
    std::string_view& bytes = static_cast<Source*>(user)->bytes;
    bytes.remove_prefix(std::min(bytes.size(), static_cast<std::size_t>(count)));
  }
  static int at_end(void* user) { return static_cast<Source*>(user)->bytes.empty() ? 1 : 0; }
};

template <class Channel, class Decode>
std::vector<Channel> decode_with_stb(std::string_view bytes, const Header& header, Decode decode) {
  const stbi_io_callbacks callbacks{Source::read, Source::skip, Source::at_end};
  Source source{bytes};
  int width = 0;
  int height = 0;
  int channels = 0;
  const std::unique_ptr<Channel, void (*)(void*)> pixels(decode(&callbacks, &source, &width, &height, &channels, 4),
                                                         stbi_image_free);
  if (source.reads_past_end > 0) {
    throw Error("the picture is cut short");
  }
  if (!pixels || width != header.width || height != header.height) {
    const char* reason = pixels ? nullptr : stbi_failure_reason();
    throw Error("the picture cannot be decoded" + (reason != nullptr ? ": " + std::string(reason) : ""));
  }
  return {pixels.get(), pixels.get() + std::size_t{4} * width * height};
}

}  // namespace

std::int64_t picture_pixels(std::string_view bytes) {
  const Header header = read_header(bytes);
  return std::int64_t{header.width} * header.height;
}

Picture decode_picture(std::string_view bytes) {
  const Header header = read_header(bytes);
  if (std::optional<Picture> plain = decode_plain_png(bytes)) {
    return std::move(*plain);
  }
  Picture picture{header.width, header.height};
  if (header.jpeg) {
    picture.rgba8.resize(std::size_t{4} * header.width * header.height);
    decode_jpeg(bytes, *header.jpeg, picture.rgba8);
  } else if (header.webp) {
    picture.rgba8.resize(std::size_t{4} * header.width * header.height);
    if (WebPDecodeRGBAInto(data_of(bytes), bytes.size(), picture.rgba8.data(), picture.rgba8.size(),
                           4 * header.width) == nullptr) {
      throw Error("the WebP picture is damaged or animated");
    }
  } else if (stbi_is_16_bit_from_memory(data_of(bytes), static_cast<int>(bytes.size())) != 0) {
    picture.rgba16 = decode_with_stb<std::uint16_t>(bytes, header, stbi_load_16_from_callbacks);
  } else {
    picture.rgba8 = decode_with_stb<std::uint8_t>(bytes, header, stbi_load_from_callbacks);
  }
  return picture;
}

}  // namespace celrast
