#include "assets/texture/plain_png.h"

#include <libdeflate.h>

#include <random>

#include "assets/models.h"
#include "assets/texture/picture.h"

namespace celrast::test {
namespace {

std::string png_number(std::size_t value) {
  return {static_cast<char>(value >> 24U), static_cast<char>(value >> 16U), static_cast<char>(value >> 8U),
          static_cast<char>(value)};
}

/// Neither decoder reads the checksum.
std::string png_chunk(const std::string& type, const std::string& body) {
  return png_number(body.size()) + type + body + png_number(0);
}

/// Filters as the specification words it. Row y has filter y % 5.
std::string filtered_rows(const std::vector<std::uint8_t>& samples, int row_bytes, int channels) {
  const auto at = [&](int x, int y) { return x < 0 || y < 0 ? 0 : samples[y * row_bytes + x]; };
  std::string rows;
  for (int y = 0; y < std::ssize(samples) / row_bytes; ++y) {
    rows += static_cast<char>(y % 5);
    for (int x = 0; x < row_bytes; ++x) {
      const int a = at(x - channels, y);
      const int b = at(x, y - 1);
      const int c = at(x - channels, y - 1);
      const int estimate = a + b - c;
      const int paeth =
          std::min({a, b, c}, [&](int p, int q) { return std::abs(estimate - p) < std::abs(estimate - q); });
      rows += static_cast<char>(at(x, y) - std::array{0, a, b, (a + b) / 2, paeth}[y % 5]);
    }
  }
  return rows;
}

/// The data is split between two chunks.
std::string png_file(int width, int height, int type, const std::string& rows, const std::string& more_chunks = "") {
  std::string packed(rows.size() + 1024, '\0');
  libdeflate_compressor* compressor = libdeflate_alloc_compressor(1);
  packed.resize(libdeflate_zlib_compress(compressor, rows.data(), rows.size(), packed.data(), packed.size()));
  libdeflate_free_compressor(compressor);
  return "\x89PNG\r\n\x1A\n" +
         png_chunk("IHDR", png_number(width) + png_number(height) + std::string{8, static_cast<char>(type), 0, 0, 0}) +
         more_chunks + png_chunk("IDAT", packed.substr(0, 3)) + png_chunk("IDAT", packed.substr(3)) +
         png_chunk("IEND", "");
}

TEST_CASE("a plain PNG of each colour type gives back its pixels, through every filter") {
  const auto [type, channels] = GENERATE(table<int, int>({{0, 1}, {2, 3}, {3, 1}, {4, 2}, {6, 4}}));
  const int width = GENERATE(1, 37);
  const int levels = GENERATE(2, 256);  // With few, neighbours are often equal, and Paeth's ties matter.
  constexpr int kHeight = 40;
  std::mt19937 random(7);
  const auto noise = [&](std::size_t count, int among) {
    std::vector<std::uint8_t> values(count);
    std::ranges::generate(values, [&] { return static_cast<std::uint8_t>(random() % among); });
    return values;
  };
  const std::vector<std::uint8_t> samples = noise(width * kHeight * channels, levels);
  const std::vector<std::uint8_t> colors = noise(3 * 256, 256);
  const std::vector<std::uint8_t> alphas = noise(100, 256);
  std::vector<std::uint8_t> expected;
  constexpr std::uint8_t kOpaque = 255;
  for (std::size_t i = 0; i < samples.size(); i += channels) {
    const std::uint8_t* s = &samples[i];
    const std::uint8_t* rgb = type == 3 ? &colors[3 * s[0]] : s;
    const bool grey = type == 0 || type == 4;
    const std::uint8_t alpha = type >= 4 ? s[channels - 1] : (type == 3 && s[0] < 100 ? alphas[s[0]] : kOpaque);
    expected.insert(expected.end(), {rgb[0], rgb[grey ? 0 : 1], rgb[grey ? 0 : 2], alpha});
  }
  const std::string palette =
      type == 3 ? png_chunk("PLTE", bytes_of(colors)) + png_chunk("tRNS", bytes_of(alphas)) : "";
  const std::string file = png_file(width, kHeight, type, filtered_rows(samples, width * channels, channels), palette);
  CHECK(decode_plain_png(file).value_or(Picture()).rgba8 == expected);
}

TEST_CASE("a PNG that is not plain is still read, or refused") {
  const std::string row{0, 5, 6};
  const std::string keyed = png_file(2, 1, 0, row, png_chunk("tRNS", {0, 5}));
  CHECK(decode_picture(keyed).rgba8 == std::vector<std::uint8_t>{5, 5, 5, 0, 6, 6, 6, 255});
  CHECK(decode_picture(png_file(2, 1, 0, row + "spare")).rgba8.at(4) == 6);
  CHECK_THROWS_WITH(decode_picture(png_file(2, 2, 0, row)), has_text("cannot be decoded"));
  CHECK_THROWS_WITH(decode_picture(png_file(2, 1, 0, {9, 5, 6})), has_text("cannot be decoded"));
}

}  // namespace
}  // namespace celrast::test
