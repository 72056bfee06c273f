#include "image/encode/encoding.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/assert.h"
#include "celrast/error.h"
#include "image/encode/animation.h"
#include "image/encode/stb_writers.h"
#include "image/png.h"

namespace celrast {

std::string encode_picture(const Image& image, const Encoding& encoding, std::string_view stamp) {
  CELRAST_ASSERT(image.format() != PixelFormat::kGrey16 || encoding.format == PictureFormat::kPng);
  if (image.pixels().empty()) {
    throw Error(fmt::format("a picture file cannot be {}x{} pixels", image.width(), image.height()));
  }
  constexpr int kDefaultJpegQuality = 90;
  switch (encoding.format) {
    case PictureFormat::kPng:
    case PictureFormat::kApng:
      return encoding.compression == Compression::kSmall ? encode_small_png(image, stamp) : encode_png(image, stamp);
    case PictureFormat::kJpeg:
      return encode_jpeg(image, encoding.quality.value_or(kDefaultJpegQuality), stamp);
    case PictureFormat::kTga:
      return encode_tga(image, stamp);
    case PictureFormat::kBmp:
      return encode_bmp(image, stamp);
    case PictureFormat::kGif:
    case PictureFormat::kWebp:
      break;
  }
  const std::unique_ptr<AnimationEncoder> encoder = animation_encoder(encoding, stamp);
  encoder->preview(image);
  encoder->add(image, 0);
  return encoder->finish();
}

std::string_view alpha_warning(const Image& image, PictureFormat format) {
  if (format == PictureFormat::kJpeg && std::ranges::any_of(image.pixels(), [](Pixel p) { return p.a < 255; })) {
    return "JPEG has no alpha, so the picture was laid over white; choose another colour with --background";
  }
  if (format == PictureFormat::kGif &&
      std::ranges::any_of(image.pixels(), [](Pixel p) { return p.a > 0 && p.a < 255; })) {
    return "GIF has no partial alpha, so each pixel was made clear or opaque; .webp and .apng keep soft edges";
  }
  return {};
}

}  // namespace celrast
