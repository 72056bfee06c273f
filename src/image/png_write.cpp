// A PNG's rows are one zlib stream. Strips of rows are filtered and deflated apart, in cache and in parallel, and each
// ends on a byte boundary, so that end to end they are that stream (the method of Mark Adler's pigz).
#include <fmt/core.h>
#include <isa-l/igzip_lib.h>
#include <tbb/enumerable_thread_specific.h>

#include <algorithm>
#include <bit>
#include <cstring>
#include <vector>

#include "base/files.h"
#include "base/parallel.h"
#include "celrast/error.h"
#include "image/png.h"
#include "image/png_chunks.h"

namespace celrast {
namespace {

constexpr std::size_t kStripBytes = std::size_t{256} << 10U;
constexpr std::uint8_t kUpFilter = 2;
constexpr std::string_view kZlibHeader = "\x78\x01";

struct Layout {
  std::size_t pixel_bytes;  ///< The leading bytes of a Pixel that the file holds.
  char bit_depth;
  char color_type;
};

Layout layout_of(PixelFormat format) {
  switch (format) {
    case PixelFormat::kGrey16:
      return {2, 16, 0};
    case PixelFormat::kRgb:
      return {3, 8, 2};
    case PixelFormat::kRgba:
      break;
  }
  return {4, 8, 6};
}

std::size_t filtered_row_bytes(const Image& image) { return 1 + image.width() * layout_of(image.format()).pixel_bytes; }

/// The Adler-32 checksum of two pieces end to end, from theirs (RFC 1950 defines the two sums).
std::uint32_t join_adler(std::uint32_t first, std::uint32_t second, std::uint64_t second_bytes) {
  constexpr std::uint64_t kModulus = 65521;
  const std::uint64_t first_bytes_sum = (first & 0xFFFFU) + kModulus - 1;
  const std::uint64_t low = (first_bytes_sum + (second & 0xFFFFU)) % kModulus;
  const std::uint64_t high = ((first >> 16U) + (second >> 16U) + second_bytes * first_bytes_sum) % kModulus;
  return static_cast<std::uint32_t>(high << 16U | low);
}

/// How far past its end subtract_row() may write.
constexpr std::size_t kOverrun = 4;

/// Writes the first `pixel_bytes` of each pixel of `row`, less those of `above`. Returns the end of them.
std::uint8_t* subtract_row(const std::uint8_t* row, const std::uint8_t* above, int width, std::size_t pixel_bytes,
                           std::uint8_t* out) {
  // Four pixels in the compiler's own vectors, and the same as two pairs.
  using Bytes = std::uint8_t __attribute__((vector_size(16)));
  using Pairs = std::uint64_t __attribute__((vector_size(16)));
  const std::size_t bits = 8 * pixel_bytes;
  const std::uint64_t kept = (std::uint64_t{1} << bits) - 1;
  int x = 0;
  for (; x + 4 <= width; x += 4, row += sizeof(Bytes), above += sizeof(Bytes)) {
    Bytes here;
    Bytes there;
    std::memcpy(&here, row, sizeof(Bytes));
    std::memcpy(&there, above, sizeof(Bytes));
    const auto pairs = std::bit_cast<Pairs>(here - there);
    const Pairs packed = (pairs & kept) | (pairs >> 32U << bits);
    for (const std::uint64_t pair : {packed[0], packed[1]}) {
      std::memcpy(out, &pair, sizeof(pair));  // The next one overwrites its unused bytes.
      out += 2 * pixel_bytes;
    }
  }
  for (; x < width; ++x, row += sizeof(Pixel), above += sizeof(Pixel)) {
    out = std::transform(row, row + pixel_bytes, above, out,
                         [](std::uint8_t here, std::uint8_t there) { return static_cast<std::uint8_t>(here - there); });
  }
  return out;
}

struct Strip {
  std::string chunk;
  std::uint32_t adler = 0;
  std::size_t filtered_bytes = 0;
};

/// One thread's working memory.
class StripEncoder {
 public:
  Strip encode(const Image& image, int top, int bottom) {
    const std::size_t size = filter(image, top, bottom);
    // Room for incompressible data in stored blocks.
    deflated_.resize(size + size / 1024 + 1024);
    const std::size_t header = top == 0 ? kZlibHeader.copy(deflated_.data(), kZlibHeader.size()) : 0;

    isal_deflate_stateless_init(stream_.get());
    stream_->level = 1;
    stream_->level_buf = tables_.data();
    stream_->level_buf_size = static_cast<std::uint32_t>(tables_.size());
    stream_->flush = FULL_FLUSH;
    stream_->end_of_stream = bottom == image.height() ? 1 : 0;
    stream_->next_in = filtered_.data();
    stream_->avail_in = static_cast<std::uint32_t>(size);
    stream_->next_out = reinterpret_cast<std::uint8_t*>(&deflated_[header]);
    stream_->avail_out = static_cast<std::uint32_t>(deflated_.size() - header);
    if (const int status = isal_deflate_stateless(stream_.get()); status != COMP_OK) {
      throw Error(fmt::format("cannot compress the picture (ISA-L status {})", status));
    }

    return {png_chunk("IDAT", {deflated_.data(), header + stream_->total_out}), isal_adler32(1, filtered_.data(), size),
            size};
  }

 private:
  /// Each row minus the one above it, which turns flat colour into runs of zeros. Returns the number of bytes.
  std::size_t filter(const Image& image, int top, int bottom) {
    const std::size_t pixel_bytes = layout_of(image.format()).pixel_bytes;
    const std::size_t size = filtered_row_bytes(image) * (bottom - top);
    const std::size_t image_row_bytes = image.width() * sizeof(Pixel);
    filtered_.resize(size + kOverrun);
    zeros_.resize(top == 0 ? image_row_bytes : 0);
    std::uint8_t* out = filtered_.data();
    for (int y = top; y < bottom; ++y) {
      const auto* row = reinterpret_cast<const std::uint8_t*>(&image(0, y));
      *out++ = kUpFilter;
      out = subtract_row(row, y > 0 ? row - image_row_bytes : zeros_.data(), image.width(), pixel_bytes, out);
    }
    return size;
  }

  std::unique_ptr<isal_zstream> stream_ = std::make_unique<isal_zstream>();
  std::vector<std::uint8_t> tables_ = std::vector<std::uint8_t>(ISAL_DEF_LVL1_DEFAULT);
  std::vector<std::uint8_t> zeros_;  ///< What lies above the first row.
  std::vector<std::uint8_t> filtered_;
  std::string deflated_;
};

std::vector<Strip> encode_strips(const Image& image) {
  const int rows = static_cast<int>(std::max<std::size_t>(kStripBytes / filtered_row_bytes(image), 1));
  std::vector<Strip> strips((image.height() - 1) / rows + 1);
  tbb::enumerable_thread_specific<StripEncoder> encoders;
  for_each_index(strips.size(), [&](std::size_t index) {
    const auto i = static_cast<int>(index);
    strips[i] = encoders.local().encode(image, i * rows, i * rows + std::min(rows, image.height() - i * rows));
  });
  return strips;
}

}  // namespace

std::string encode_png(const Image& image, std::string_view stamp) {
  if (image.pixels().empty()) {
    throw Error(fmt::format("a PNG cannot be {}x{} pixels", image.width(), image.height()));
  }
  const Layout layout = layout_of(image.format());
  const std::string header = big_endian_bytes(image.width()) + big_endian_bytes(image.height()) +
                             std::string{layout.bit_depth, layout.color_type, 0, 0, 0};
  std::string file = png_opening(header, stamp);

  std::vector<Strip> strips = encode_strips(image);
  constexpr std::size_t kLastChunksBytes = 2 * kPngChunkFraming + sizeof(Strip::adler);
  std::size_t size = file.size() + kLastChunksBytes;
  for (const Strip& strip : strips) {
    size += strip.chunk.size();
  }
  file.reserve(size);
  std::uint32_t adler = 1;
  for (Strip& strip : strips) {
    file += std::string(std::move(strip.chunk));  // Freed as it is copied.
    adler = join_adler(adler, strip.adler, strip.filtered_bytes);
  }
  file += png_chunk("IDAT", big_endian_bytes(adler));
  file += png_chunk("IEND", {});
  return file;
}

void write_png(const Image& image, const std::filesystem::path& file) { write_file(file, encode_png(image)); }

}  // namespace celrast
