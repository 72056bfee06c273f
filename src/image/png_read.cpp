#include <fmt/core.h>

#include <climits>
#include <cstring>

#include "base/bytes.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/stb_image.h"
#include "celrast/error.h"
#include "image/exact_picture.h"
#include "image/png.h"

namespace celrast {
namespace {

/// The signature and the IHDR chunk.
constexpr std::size_t kHeaderBytes = 33;
constexpr std::string_view kEndChunk{"\0\0\0\0IEND\xAE\x42\x60\x82", 12};

std::uint32_t big_endian_at(std::string_view bytes, std::size_t offset) {
  return load<std::uint32_t>(&bytes[offset], std::endian::big);
}

void check_header(std::string_view bytes) {
  if (bytes.starts_with("version https://git-lfs")) {
    throw Error("this is a Git LFS pointer, not a picture; run \"git lfs pull\"");
  }
  if (bytes.size() < kHeaderBytes || !bytes.starts_with(kPngSignature)) {
    throw Error("not a PNG file");
  }
  const std::uint32_t width = big_endian_at(bytes, 16);
  const std::uint32_t height = big_endian_at(bytes, 20);
  if (width > limits::kPictureSide || height > limits::kPictureSide) {
    throw Error(fmt::format("{}x{} pixels is beyond the limit of {} a side", width, height, limits::kPictureSide));
  }
  if (bytes.size() > INT_MAX) {
    throw Error("a PNG file of 2 GiB or more cannot be read");
  }
}

template <class T>
std::unique_ptr<T[], void (*)(void*)> own_decoded(T* samples) {
  if (samples == nullptr) {
    throw Error("the PNG file is damaged or cut short");
  }
  return {samples, stbi_image_free};
}

Image decode(std::string_view bytes) {
  check_header(bytes);
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const int size = static_cast<int>(bytes.size());
  int width = 0;
  int height = 0;
  int channels = 0;
  if (bytes[24] == 16 && bytes[25] == 0) {  // Bit depth and colour type.
    const auto grey = own_decoded(stbi_load_16_from_memory(data, size, &width, &height, &channels, 1));
    Image image = Image::uninitialized(width, height, PixelFormat::kGrey16);
    const stbi_us* value = grey.get();
    for (Pixel& pixel : image.pixels()) {
      pixel = {static_cast<std::uint8_t>(*value >> 8U), static_cast<std::uint8_t>(*value), 0, 255};
      ++value;
    }
    return image;
  }
  const auto rgba = own_decoded(stbi_load_from_memory(data, size, &width, &height, &channels, 4));
  Image image = Image::uninitialized(width, height, channels % 2 == 0 ? PixelFormat::kRgba : PixelFormat::kRgb);
  std::memcpy(image.pixels().data(), rgba.get(), image.pixels().size_bytes());
  return image;
}

ExactPicture decode_exactly(std::string_view bytes) {
  check_header(bytes);
  if (bytes[24] != 16) {
    return {decode(bytes)};
  }
  int width = 0;
  int height = 0;
  int channels = 0;
  // Asked for four channels, stb also applies a tRNS chunk, which makes one colour clear.
  const auto rgba = own_decoded(stbi_load_16_from_memory(
      reinterpret_cast<const stbi_uc*>(bytes.data()), static_cast<int>(bytes.size()), &width, &height, &channels, 4));
  ExactPicture picture{Image::uninitialized(width, height, PixelFormat::kRgba),
                       Image::uninitialized(width, height, PixelFormat::kRgba)};
  bool opaque = true;
  for (std::size_t i = 0; i < picture.image.pixels().size(); ++i) {
    const auto bytes_at = [&](unsigned shift) {
      const auto byte = [&](std::size_t channel) { return static_cast<std::uint8_t>(rgba[4 * i + channel] >> shift); };
      return Pixel{byte(0), byte(1), byte(2), byte(3)};
    };
    picture.image.pixels()[i] = bytes_at(8);
    picture.low_bytes.pixels()[i] = bytes_at(0);
    opaque = opaque && rgba[4 * i + 3] == 0xFFFF;
  }
  return bytes[25] == 0 && opaque ? ExactPicture{decode(bytes)} : std::move(picture);
}

/// Puts the file's name before a decoder's complaint.
template <class Picture>
Picture decode_file(const std::filesystem::path& file, Picture (*decoder)(std::string_view)) {
  const std::string bytes = read_file(file);
  try {
    return decoder(bytes);
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", file.string(), error.what()));
  }
}

}  // namespace

Image read_png(const std::filesystem::path& file) { return decode_file(file, decode); }

ExactPicture read_png_exactly(const std::filesystem::path& file) { return decode_file(file, decode_exactly); }

std::string read_png_stamp(const std::filesystem::path& file) {
  try {
    // The stamp is the first chunk after the header.
    const InputFile input(file);
    const std::string lead = std::string("tEXt").append(kStampKeyword);
    const std::string chunk = input.read(kHeaderBytes, 256);
    if (chunk.size() < 4 + lead.size() || chunk.substr(4, lead.size()) != lead ||
        input.read(input.size() - kEndChunk.size(), kEndChunk.size()) != kEndChunk) {
      return {};
    }
    return chunk.substr(4 + lead.size(), big_endian_at(chunk, 0) - kStampKeyword.size());
  } catch (const Error&) {
    return {};
  }
}

}  // namespace celrast
