// The format is that of the W3C's PNG specification; section 9 defines the filters.
#include "assets/texture/plain_png.h"

#include <array>
#include <cstring>
#include <string>

#include "assets/texture/texels.h"
#include "base/bytes.h"
#include "base/inflate.h"
#include "base/parallel.h"

namespace celrast {
namespace {

enum PngColorType : std::uint8_t { kPngGrey = 0, kPngRgb = 2, kPngIndexed = 3, kPngGreyAlpha = 4, kPngRgba = 6 };
enum PngFilter : std::uint8_t { kPngNone, kPngSub, kPngUp, kPngAverage, kPngPaeth };

struct PngChunks {
  std::string_view header;
  std::string_view palette;
  std::string_view transparency;
  std::vector<std::string_view> data;
};

/// None unless they are whole and in the usual order.
std::optional<PngChunks> split_png(std::string_view bytes) {
  constexpr std::size_t kFraming = 12;  // A chunk's length, type and checksum.
  if (!bytes.starts_with("\x89PNG\r\n\x1A\n")) {
    return std::nullopt;
  }
  PngChunks chunks;
  for (bytes.remove_prefix(8); bytes.size() >= kFraming;) {
    const std::size_t size = load<std::uint32_t>(bytes.data(), std::endian::big);
    const std::string_view type = bytes.substr(4, 4);
    if (size > bytes.size() - kFraming || chunks.header.empty() != (type == "IHDR")) {
      break;
    }
    const std::string_view body = bytes.substr(8, size);
    bytes.remove_prefix(kFraming + size);
    if (type == "IHDR" && size == 13) {
      chunks.header = body;
    } else if (type == "PLTE" && chunks.transparency.empty() && chunks.data.empty() && size % 3 == 0 && size <= 768) {
      chunks.palette = body;
    } else if (type == "tRNS" && chunks.transparency.empty() && chunks.data.empty() && size > 0) {
      chunks.transparency = body;
    } else if (type == "IDAT") {
      chunks.data.push_back(body);
    } else if (type == "IEND" && !chunks.data.empty()) {
      return chunks;
    } else if (type[0] < 'a' || type == "tRNS") {  // A capital marks a chunk that a reader must understand.
      break;
    }
  }
  return std::nullopt;
}

bool inflate_png_data(const std::vector<std::string_view>& pieces, std::uint8_t* out, std::size_t size) {
  std::string joined;
  for (std::size_t i = 0; pieces.size() > 1 && i < pieces.size(); ++i) {
    joined += pieces[i];
  }
  const std::string_view stream = pieces.size() > 1 ? joined : pieces[0];
  return inflate_exactly(stream, out, size) == Inflated::kWhole;
}

/// A pixel's channels side by side, in the compiler's own vectors. Lanes past the last channel hold no meaning.
using PngBytes = std::uint8_t __attribute__((vector_size(16)));
using PngLanes = std::int16_t __attribute__((vector_size(16)));
using PngWords = std::uint32_t __attribute__((vector_size(16)));

std::uint32_t load_word(const std::uint8_t* at) { return load<std::uint32_t>(reinterpret_cast<const char*>(at)); }

PngLanes load_channels(const std::uint8_t* at) {
  const std::uint32_t word = load_word(at);
  return std::bit_cast<PngLanes>(__builtin_shufflevector(std::bit_cast<PngBytes>(PngWords{word}), PngBytes{}, 0, 16, 1,
                                                         17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
}

/// Whichever of the three neighbours is nearest to left + above - corner.
PngLanes paeth(PngLanes left, PngLanes above, PngLanes corner) {
  const auto magnitude = [](PngLanes v) { return v > -v ? v : -v; };
  const PngLanes from_left = magnitude(above - corner);
  const PngLanes from_above = magnitude(left - corner);
  const PngLanes from_corner = magnitude(above - corner + left - corner);
  const PngLanes least = from_above < from_corner ? from_above : from_corner;
  return from_left > least ? (from_above > from_corner ? corner : above) : left;
}

/// Undoes a row's filter. `in` has `channels` bytes for each pixel, and `above` and `out` have four.
template <PngFilter kFilter>
void unfilter_row(const std::uint8_t* in, int channels, const std::uint8_t* above, std::uint8_t* out, int width) {
  using Narrow = std::uint8_t __attribute__((vector_size(8)));
  const std::uint32_t used = ~std::uint32_t{0} >> (32 - 8 * channels);
  PngLanes left{};
  PngLanes corner{};
  for (int x = 0; x < width; ++x, in += channels, above += 4, out += 4) {
    const PngLanes up = load_channels(above);
    PngLanes guess{};
    if (kFilter == kPngSub) {
      guess = left;
    } else if (kFilter == kPngAverage) {
      guess = (left + up) >> 1;
    } else if (kFilter == kPngUp ||
               (kFilter == kPngPaeth && x > 0 && ((load_word(out - 4) ^ load_word(above - 4)) & used) == 0)) {
      guess = up;  // Paeth's own choice when left equals corner, as in flat colour. Then no pixel waits for the last.
    } else if (kFilter == kPngPaeth) {
      guess = paeth(left, up, corner);
    }
    left = (load_channels(in) + guess) & 0xFF;
    corner = up;
    const Narrow pixel = __builtin_convertvector(left, Narrow);
    std::memcpy(out, &pixel, 4);
  }
}

/// Turns a row that has a file's channels at the start of each four bytes into RGBA.
void expand_row(std::uint8_t* row, int width, std::uint8_t type, const std::array<Texel8, 256>& palette) {
  for (std::uint8_t* at = row; type != kPngRgba && at != row + std::size_t{4} * width; at += 4) {
    if (type == kPngRgb) {
      at[3] = 255;
    } else {
      const std::uint8_t second = at[1];
      std::memcpy(at, &palette[at[0]], 4);
      at[3] = type == kPngGreyAlpha ? second : at[3];
    }
  }
}

/// For a picture without a palette, the greys.
std::array<Texel8, 256> palette_of(const PngChunks& chunks, bool indexed) {
  std::array<Texel8, 256> palette{};
  for (std::size_t i = 0; i < palette.size(); ++i) {
    const auto grey = static_cast<std::uint8_t>(indexed ? 0 : i);
    palette[i] = {grey, grey, grey,
                  i < chunks.transparency.size() ? data_of(chunks.transparency)[i] : std::uint8_t{255}};
    if (indexed && 3 * i < chunks.palette.size()) {
      std::memcpy(&palette[i], &chunks.palette[3 * i], 3);
    }
  }
  return palette;
}

}  // namespace

std::optional<Picture> decode_plain_png(std::string_view bytes) {
  const std::optional<PngChunks> chunks = split_png(bytes);
  // After the size come the depth, the colour type, and the methods of compression, filtering and interlacing.
  if (!chunks || chunks->header[8] != 8 || chunks->header.substr(10) != std::string_view("\0\0\0", 3)) {
    return std::nullopt;
  }
  constexpr std::array kChannels{1, 0, 3, 1, 2, 0, 4};
  const auto type = static_cast<std::uint8_t>(chunks->header[9]);
  const int channels = type < kChannels.size() ? kChannels[type] : 0;
  const std::size_t colors = type == kPngIndexed ? chunks->palette.size() / 3 : 0;
  if (channels == 0 || chunks->transparency.size() > colors || (type == kPngIndexed && colors == 0)) {
    return std::nullopt;
  }
  Picture picture{load<std::int32_t>(chunks->header.data(), std::endian::big),
                  load<std::int32_t>(&chunks->header[4], std::endian::big)};

  // A second buffer would cost its page faults, so the filtered rows are unpacked to the end of the picture's own
  // memory. Decoding works forwards, and never catches up with them. The last pixel is read as four bytes, whatever its
  // size.
  const std::size_t out_row = std::size_t{4} * picture.width;
  const std::size_t in_row = 1 + static_cast<std::size_t>(channels) * picture.width;
  const std::size_t end = (out_row + 1) * picture.height + 4;
  make_room(picture.rgba8, end + 4);
  picture.rgba8.resize(end + 4);
  std::uint8_t* in = &picture.rgba8[end - in_row * picture.height];
  if (!inflate_png_data(chunks->data, in, in_row * picture.height)) {
    return std::nullopt;
  }
  constexpr std::array kUnfilter{unfilter_row<kPngNone>, unfilter_row<kPngSub>, unfilter_row<kPngUp>,
                                 unfilter_row<kPngAverage>, unfilter_row<kPngPaeth>};
  const std::array<Texel8, 256> palette = palette_of(*chunks, type == kPngIndexed);
  const std::vector<std::uint8_t> zeros(out_row);
  std::uint8_t* out = picture.rgba8.data();
  for (int y = 0; y < picture.height; ++y, in += in_row, out += out_row) {
    if (*in >= kUnfilter.size()) {
      return std::nullopt;
    }
    kUnfilter[*in](in + 1, channels, y > 0 ? out - out_row : zeros.data(), out, picture.width);
    if (y > 0) {
      expand_row(out - out_row, picture.width, type, palette);
    }
  }
  expand_row(out - out_row, picture.width, type, palette);
  picture.rgba8.resize(out_row * picture.height);
  return picture;
}

}  // namespace celrast
