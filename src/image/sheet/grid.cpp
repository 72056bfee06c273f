#include "image/sheet/grid.h"

#include <fmt/core.h>
#include <stb_easy_font.h>

#include <algorithm>
#include <array>
#include <sstream>
#include <vector>

#include "base/limits.h"
#include "celrast/error.h"

namespace celrast {
namespace {

constexpr int kLineHeight = 12;  // Of stb_easy_font.
constexpr int kLabelMargin = 3;
constexpr Pixel kPaper{255, 255, 255, 255};
constexpr Pixel kInk{32, 32, 40, 255};

void fill(Image& image, const Rect& area, Pixel color) {
  for (int y = area.y; y < area.y + area.height; ++y) {
    std::fill_n(&image(area.x, y), area.width, color);
  }
}

std::string printable(std::string_view utf8) {
  std::string text;
  for (const char c : utf8) {
    const auto byte = static_cast<unsigned char>(c);
    if (byte >= ' ' && byte <= '~') {
      text += c;
    } else if ((byte & 0xC0U) != 0x80) {
      text += '?';
    }
  }
  return text;
}

/// Draws one line in the middle of `area`: smaller if it must be, then without its key, and then without its start,
/// since a label ends in the value that tells it from the others.
void draw_line(Image& image, const Rect& area, std::string text, int scale) {
  while (scale > 1 && stb_easy_font_width(text.data()) * scale > area.width) {
    --scale;
  }
  const auto too_wide = [&] { return stb_easy_font_width(text.data()) * scale > area.width; };
  if (const std::size_t equals = text.find(" = "); too_wide() && equals != std::string::npos) {
    text.erase(0, equals + 3);
  }
  for (std::string rest = text; too_wide() && !rest.empty();) {
    text = ".." + rest.erase(0, 1);
  }
  struct Vertex {
    float x;
    float y;
    float z;
    std::uint32_t color;
  };
  using Quad = std::array<Vertex, 4>;
  constexpr std::size_t kMostQuadsPerLetter = 16;
  std::vector<Quad> quads(text.size() * kMostQuadsPerLetter);
  quads.resize(
      stb_easy_font_print(0, 0, text.data(), nullptr, quads.data(), static_cast<int>(quads.size() * sizeof(Quad))));
  const int left = area.x + (area.width - stb_easy_font_width(text.data()) * scale) / 2;
  const auto scaled = [&](float units) { return static_cast<int>(units) * scale; };
  for (const Quad& quad : quads) {
    const Rect stroke{left + scaled(quad[0].x), area.y + scaled(quad[0].y), scaled(quad[2].x - quad[0].x),
                      scaled(quad[2].y - quad[0].y)};
    fill(image, intersect(stroke, area), kInk);
  }
}

void draw_label(Image& image, const Rect& area, const std::string& label, int scale) {
  std::istringstream lines(label);
  Rect row{area.x, area.y + kLabelMargin * scale, area.width, kLineHeight * scale};
  for (std::string line; std::getline(lines, line); row.y += row.height) {
    draw_line(image, intersect(row, area), printable(line), scale);
  }
}

}  // namespace

SheetLayout::SheetLayout(int count, int columns, int cell_width, int cell_height, int label_lines)
    : cell_width_(cell_width),
      cell_height_(cell_height),
      text_scale_(std::clamp((cell_width + 160) / 200, 1, 6)),
      gap_(label_lines > 0 ? 4 * text_scale_ : 0),
      label_height_(label_lines > 0 ? (kLabelMargin + label_lines * kLineHeight) * text_scale_ : 0) {
  const int most_columns = (limits::kPictureSide - gap_) / (cell_width_ + gap_);
  const int most_rows = (limits::kPictureSide - gap_) / (cell_height_ + label_height_ + gap_);
  if (count > most_columns * most_rows) {
    throw Error(fmt::format("a sheet of {} pictures of {}x{} is beyond the limit of {} pixels a side; lower --size",
                            count, cell_width, cell_height, limits::kPictureSide));
  }
  columns_ = std::clamp(columns, (count - 1) / most_rows + 1, most_columns);
  rows_ = (count - 1) / columns_ + 1;
}

Rect SheetLayout::cell(int index) const {
  return {gap_ + index % columns_ * (cell_width_ + gap_),
          gap_ + index / columns_ * (cell_height_ + label_height_ + gap_), cell_width_, cell_height_};
}

Rect SheetLayout::label(int index) const {
  const Rect above = cell(index);
  return {above.x, above.y + above.height, above.width, label_height_};
}

Image compose_sheet(const SheetLayout& layout, std::span<const Image> pictures, std::span<const std::string> labels) {
  const bool alpha = std::ranges::any_of(pictures, [](const Image& p) { return p.format() == PixelFormat::kRgba; });
  const Pixel nothing{0, 0, 0, static_cast<std::uint8_t>(alpha ? 0 : 255)};
  Image sheet(layout.width(), layout.height(), alpha ? PixelFormat::kRgba : pictures.front().format(),
              labels.empty() ? nothing : kPaper);
  for (int i = 0; i < std::ssize(pictures); ++i) {
    const Rect cell = layout.cell(i);
    for (int y = 0; y < pictures[i].height(); ++y) {
      std::copy_n(&pictures[i](0, y), pictures[i].width(), &sheet(cell.x, cell.y + y));
    }
    if (!labels.empty()) {
      draw_label(sheet, layout.label(i), labels[i], layout.text_scale());
    }
  }
  return sheet;
}

}  // namespace celrast
