#include "assets/texture/jpeg.h"

#include <turbojpeg.h>

#include <memory>
#include <string>

#include "base/bytes.h"
#include "celrast/error.h"

namespace celrast {
namespace {

using Decoder = std::unique_ptr<void, int (*)(tjhandle)>;

Decoder new_decoder() {
  Decoder decoder(tjInitDecompress(), tjDestroy);
  if (!decoder) {
    throw std::bad_alloc();
  }
  return decoder;
}

/// Adobe's programs, which write nearly all such files, store 255 for no ink.
void cmyk_to_rgba(std::span<std::uint8_t> pixels) {
  for (std::size_t i = 0; i < pixels.size(); i += 4) {
    for (std::size_t channel = 0; channel < 3; ++channel) {
      pixels[i + channel] = static_cast<std::uint8_t>((pixels[i + channel] * pixels[i + 3] + 127) / 255);
    }
    pixels[i + 3] = 255;
  }
}

}  // namespace

std::optional<JpegHeader> read_jpeg_header(std::string_view bytes) {
  if (!bytes.starts_with("\xFF\xD8")) {
    return std::nullopt;
  }
  JpegHeader header;
  int subsampling = 0;
  int color_space = 0;
  // It reports mere warnings as failures, and then gives the size all the same.
  tjDecompressHeader3(new_decoder().get(), data_of(bytes), bytes.size(), &header.width, &header.height, &subsampling,
                      &color_space);
  header.cmyk = color_space == TJCS_CMYK || color_space == TJCS_YCCK;
  return header.width > 0 && header.height > 0 ? std::optional(header) : std::nullopt;
}

void decode_jpeg(std::string_view bytes, const JpegHeader& header, std::span<std::uint8_t> rgba) {
  const Decoder decoder = new_decoder();
  // The accurate transform is in integers, and gives the same result with and without SIMD.
  if (tjDecompress2(decoder.get(), data_of(bytes), bytes.size(), rgba.data(), header.width, 0, header.height,
                    header.cmyk ? TJPF_CMYK : TJPF_RGBA, TJFLAG_ACCURATEDCT | TJFLAG_LIMITSCANS) != 0) {
    const std::string reason = tjGetErrorStr2(decoder.get());
    if (reason.starts_with("Premature end")) {
      throw Error("the picture is cut short");
    }
    // Many cameras and exporters leave padding between segments, or label a file oddly.
    const bool harmless = tjGetErrorCode(decoder.get()) == TJERR_WARNING &&
                          (!reason.starts_with("Corrupt") || reason.find("extraneous") != std::string::npos);
    if (!harmless) {
      throw Error("the picture cannot be decoded: " + reason);
    }
  }
  if (header.cmyk) {
    cmyk_to_rgba(rgba);
  }
}

}  // namespace celrast
