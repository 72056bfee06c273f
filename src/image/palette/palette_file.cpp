#include "image/palette/palette_file.h"

#include <fmt/core.h>

#include <charconv>
#include <optional>

#include "base/files.h"
#include "base/text.h"
#include "celrast/error.h"
#include "image/png.h"

namespace celrast {
namespace {

/// The different colours of a file, in the order in which they first come.
class ColorList {
 public:
  explicit ColorList(const std::filesystem::path& file) : file_(file.string()) {}

  void add(Pixel color) {
    if ((!colors_.empty() && color == last_) || std::ranges::count(colors_, color) > 0) {
      last_ = color;
      return;
    }
    if (colors_.size() == Palette::kMostColors) {
      throw Error(fmt::format("{}: a palette may have at most {} colours", file_, Palette::kMostColors));
    }
    colors_.push_back(last_ = color);
  }

  Palette palette() const {
    if (colors_.empty()) {
      throw Error(file_ + ": this palette has no colours");
    }
    return Palette(colors_);
  }

 private:
  std::string file_;
  std::vector<Pixel> colors_;
  Pixel last_{};
};

/// "RRGGBB", with or without "#" or "0x" before it.
std::optional<Pixel> hex_color(std::string_view line) {
  line.remove_prefix(line.starts_with('#') ? 1 : line.starts_with("0x") ? 2 : 0);
  std::uint32_t rgb = 0;
  const auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), rgb, 16);
  const bool whole = error == std::errc() && end == line.data() + line.size() && line.size() == 6;
  return whole ? std::optional(opaque_pixel(rgb)) : std::nullopt;
}

/// Three levels from 0 to 255. A name may follow them.
std::optional<Pixel> gimp_color(std::string_view line) {
  std::array<std::uint8_t, 3> levels{};
  for (std::uint8_t& level : levels) {
    const auto [end, error] = std::from_chars(line.data(), line.data() + line.size(), level);
    line.remove_prefix(end - line.data());
    if (error != std::errc() || (!line.empty() && line[0] != ' ' && line[0] != '\t')) {
      return std::nullopt;
    }
    line = trim(line);
  }
  return Pixel{levels[0], levels[1], levels[2], 255};
}

bool is_gimp_remark(std::string_view line) {
  return line.starts_with('#') || line.starts_with("gimp palette") || line.starts_with("name:") ||
         line.starts_with("columns:") || line.starts_with("channels:");
}

void read_color_lines(const std::filesystem::path& file, std::string_view text, ColorList& colors) {
  const bool gimp = lower_case(trim(text).substr(0, 12)) == "gimp palette";
  for (int number = 1; !text.empty(); ++number) {
    const std::size_t end = std::min(text.find_first_of("\r\n"), text.size());
    const std::string_view written = trim(text.substr(0, end));
    const std::string line = lower_case(written);
    text.remove_prefix(std::min(end + (text.substr(end).starts_with("\r\n") ? 2 : 1), text.size()));
    if (line.empty() || (gimp ? is_gimp_remark(line) : line.starts_with(';'))) {
      continue;
    }
    const std::optional<Pixel> color = gimp ? gimp_color(line) : hex_color(line);
    if (!color) {
      throw Error(fmt::format("{}:{}: expected a colour such as {}, not {}", file.string(), number,
                              gimp ? "255 128 0" : "ff8000", quote(written)));
    }
    colors.add(*color);
  }
}

}  // namespace

Palette read_palette(const std::filesystem::path& file) {
  ColorList colors(file);
  if (InputFile(file).read(0, kPngSignature.size()) != kPngSignature) {
    read_color_lines(file, decode_text(read_file(file), file), colors);
    return colors.palette();
  }
  const Image picture = read_png(file);
  const bool grey = picture.format() == PixelFormat::kGrey16;
  for (const Pixel pixel : picture.pixels()) {
    if (pixel.a == 255) {
      colors.add({pixel.r, grey ? pixel.r : pixel.g, grey ? pixel.r : pixel.b, 255});
    }
  }
  return colors.palette();
}

}  // namespace celrast
