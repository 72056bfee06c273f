#include <random>

#include "base/threads.h"
#include "celrast/compare.h"
#include "celrast/error.h"
#include "image/png.h"
#include "image/sheet/grid.h"
#include "support/catch.h"
#include "support/folder.h"

namespace celrast {
namespace {

constexpr Pixel kGrey{100, 100, 100, 255};

Image noise(int width, int height, PixelFormat format) {
  std::mt19937 random(width);
  Image image = Image::uninitialized(width, height, format);
  for (Pixel& pixel : image.pixels()) {
    const auto byte = [&] { return static_cast<std::uint8_t>(random()); };
    pixel = {byte(), byte(), format == PixelFormat::kGrey16 ? std::uint8_t{0} : byte(),
             format == PixelFormat::kRgba ? byte() : std::uint8_t{255}};
  }
  return image;
}

int count(const Image& image, const Rect& area, Pixel color) {
  int total = 0;
  for (int y = area.y; y < area.y + area.height; ++y) {
    total += static_cast<int>(std::count(&image(area.x, y), &image(area.x, y) + area.width, color));
  }
  return total;
}

TEST_CASE("a PNG reads back as it was written") {
  const test::TemporaryFolder folder;
  const auto format = GENERATE(PixelFormat::kRgb, PixelFormat::kRgba, PixelFormat::kGrey16);
  // One pixel, one strip, many strips, the longest row and the longest column. Noise cannot be compressed, and a
  // picture of zeros takes a path of its own in the compressor.
  const auto [width, height] = GENERATE(table<int, int>({{1, 1}, {7, 5}, {601, 453}, {16384, 9}, {1, 16384}}));
  const Pixel black{0, 0, 0, static_cast<std::uint8_t>(format == PixelFormat::kRgba ? 0 : 255)};
  const Image image = GENERATE(false, true) ? noise(width, height, format) : Image(width, height, format, black);
  write_png(image, folder.path() / "a.png");
  const Image read = read_png(folder.path() / "a.png");
  CHECK(read.width() == width);
  CHECK(read.format() == format);
  CHECK(std::ranges::equal(read.pixels(), image.pixels()));
}

TEST_CASE("a PNG holds the same pixels from any number of threads") {
  Image image = noise(700, 900, PixelFormat::kRgb);
  std::fill(&image(0, 100), &image(0, 700), kGrey);
  const test::TemporaryFolder folder;
  for (const int threads : {1, 2, 7}) {
    std::string bytes;
    run_on_threads(threads, [&] { bytes = encode_png(image); });
    const Image read = read_png(folder.write("a.png", bytes));
    CHECK(std::ranges::equal(read.pixels(), image.pixels()));
  }
}

TEST_CASE("only a whole PNG has a stamp") {
  const test::TemporaryFolder folder;
  const Image image(3, 3, PixelFormat::kRgb, kGrey);
  const std::string stamped = encode_png(image, "0123abc");
  CHECK(read_png_stamp(folder.write("whole.png", stamped)) == "0123abc");
  CHECK(compare(read_png(folder.path() / "whole.png"), image).matches);
  CHECK(read_png_stamp(folder.write("plain.png", encode_png(image))).empty());
  CHECK(read_png_stamp(folder.path() / "none.png").empty());
  for (std::size_t size = 0; size < stamped.size(); ++size) {
    CHECK(read_png_stamp(folder.write("cut.png", stamped.substr(0, size))).empty());
  }
}

TEST_CASE("what is no PNG is refused by name") {
  const test::TemporaryFolder folder;
  const std::string good = encode_png(noise(20, 20, PixelFormat::kRgb));
  CHECK_THROWS_WITH(read_png(folder.write("a.png", "")), has_text("a.png: not a PNG"));
  CHECK_THROWS_WITH(read_png(folder.write("a.png", "version https://git-lfs.github.com/spec/v1\n")), has_text("LFS"));
  CHECK_THROWS_WITH(read_png(folder.write("a.png", good.substr(0, 300))), has_text("cut short"));
  CHECK_THROWS_WITH(read_png(folder.write("a.png", std::string(good).replace(17, 1, "\x7F"))), has_text("limit"));
  CHECK_THROWS_AS(encode_png(Image()), Error);
}

TEST_CASE("a comparison counts pixels and finds the worst") {
  const Image expected(10, 100, PixelFormat::kRgb, kGrey);
  Image actual(10, 100, PixelFormat::kRgba, kGrey);
  CHECK(compare(actual, expected).matches);

  actual(1, 2).r = 101;
  actual(9, 40).b = 93;
  actual(0, 99).a = 252;
  const Comparison result = compare(actual, expected);
  CHECK_FALSE(result.matches);
  CHECK(result.differing_pixels == 3);
  CHECK(result.summary == "3 of 1000 pixels differ; the worst is off by 7 at (9, 40): #64645d, expected #646464");
  CHECK(compare(actual, expected, {.max_delta = 3}).differing_pixels == 1);
  CHECK_FALSE(compare(actual, expected, {.max_delta = 6}).matches);
  CHECK(compare(actual, expected, {.max_delta = 7}).matches);
  CHECK_FALSE(compare(actual, expected, {.max_pixels = 2}).matches);
  CHECK(compare(actual, expected, {.max_pixels = 3}).matches);
  CHECK_FALSE(compare(actual, expected, {.max_percent = 0.29}).matches);
  CHECK(compare(actual, expected, {.max_percent = 0.3}).matches);

  const Image difference = difference_image(actual, expected, {.max_delta = 1});
  CHECK(difference(0, 0) == Pixel{25, 25, 25, 255});
  CHECK(difference(1, 2).b == 255);
  CHECK(difference(9, 40).r == 255);
}

TEST_CASE("different sizes never match") {
  const Image wide(3, 2, PixelFormat::kRgb, kGrey);
  const Image tall(2, 3, PixelFormat::kRgb, kGrey);
  CHECK_FALSE(compare(wide, tall, {.max_delta = 255, .max_percent = 100}).matches);
  CHECK(count(difference_image(wide, tall), {0, 0, 3, 3}, {255, 0, 255, 255}) == 5);
}

TEST_CASE("16-bit grey is compared as one value") {
  const auto grey16 = [](std::uint8_t high, std::uint8_t low) {
    return Image(1, 1, PixelFormat::kGrey16, {high, low, 0, 255});
  };
  CHECK(compare(grey16(1, 0), grey16(0, 255)).worst_delta == 1);
  CHECK(compare(grey16(255, 255), grey16(0, 0)).worst_delta == 255);
  CHECK(compare(grey16(100, 100), Image(1, 1, PixelFormat::kRgb, kGrey)).matches);
  CHECK_FALSE(compare(grey16(9, 9), Image(1, 1, PixelFormat::kRgb, {9, 9, 0, 255})).matches);
}

TEST_CASE("a sheet's rows give way to the size limit") {
  CHECK(SheetLayout(8, 8, 4096, 10, 0).width() == 16384);
  CHECK(SheetLayout(8, 8, 4096, 10, 0).height() == 20);
  CHECK(SheetLayout(8, 1, 10, 4096, 0).width() == 20);
  CHECK_THROWS_WITH(SheetLayout(17, 4, 4096, 4096, 0), has_text("limit"));
}

TEST_CASE("labels stay below their pictures") {
  const int width = GENERATE(1, 9, 64, 700);
  const SheetLayout layout(2, 2, width, 8, 2);
  const std::vector pictures(2, Image(width, 8, PixelFormat::kRgb, kGrey));
  const std::vector<std::string> labels{std::string(300, '#') + "\n\xC3\xA9\x01\none line too many", ""};
  const Image sheet = compose_sheet(layout, pictures, labels);
  const Pixel paper = sheet(0, 0);
  const Rect label = layout.label(0);
  const int ink = label.width * label.height - count(sheet, label, paper);
  CHECK((ink > 0) == (width > 1));
  CHECK(count(sheet, layout.cell(1), kGrey) == width * 8);
  CHECK(count(sheet, {0, 0, sheet.width(), sheet.height()}, paper) == std::ssize(sheet.pixels()) - 2 * width * 8 - ink);
}

}  // namespace
}  // namespace celrast
