#include "image/palette/palette_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>
#include <utility>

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

  /// A colour that is not opaque is left out.
  void add(Pixel color) {
    if (color.a < 255 || std::exchange(last_, color) == color || std::ranges::count(colors_, color) > 0) {
      return;
    }
    if (colors_.size() == Palette::kMostColors) {
      throw Error(fmt::format("{}: a palette may have at most {} colours", file_, Palette::kMostColors));
    }
    colors_.push_back(color);
  }

  Palette palette() const {
    if (colors_.empty()) {
      throw Error(file_ + ": this palette has no opaque colours");
    }
    return Palette(colors_);
  }

 private:
  std::string file_;
  std::vector<Pixel> colors_;
  Pixel last_{};  ///< Spares a picture's runs of one colour the search.
};

std::optional<std::uint32_t> hex_number(std::string_view word, std::size_t digits) {
  std::uint32_t number = 0;
  const bool whole = word.size() == digits && std::from_chars(word.begin(), word.end(), number, 16).ptr == word.end();
  return whole ? std::optional(number) : std::nullopt;
}

/// "RRGGBB", with or without "#" or "0x" before it.
std::optional<Pixel> hex_color(std::string_view word) {
  word.remove_prefix(word.starts_with('#') ? 1 : word.starts_with("0x") ? 2 : 0);
  const std::optional<std::uint32_t> rgb = hex_number(word, 6);
  return rgb ? std::optional(opaque_pixel(*rgb)) : std::nullopt;
}

/// "AARRGGBB", or else as hex_color().
std::optional<Pixel> paint_net_color(std::string_view word) {
  const std::optional<std::uint32_t> argb = hex_number(word, 8);
  if (!argb) {
    return hex_color(word);
  }
  Pixel color = opaque_pixel(*argb);
  color.a = static_cast<std::uint8_t>(*argb >> 24U);
  return color;
}

/// Three levels from 0 to 255. A name or an alpha may follow them, and is ignored.
std::optional<Pixel> decimal_color(std::string_view line) {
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

/// Reads the palettes that are text. Their first line tells which kind they are.
class TextPaletteReader {
 public:
  TextPaletteReader(const std::filesystem::path& file, std::string_view text, ColorList& colors)
      : file_(file.string()), rest_(text), colors_(colors) {}

  void read() && {
    next_line();
    if (line_.starts_with("gimp palette")) {
      read_gimp();
    } else if (line_ == "jasc-pal") {
      read_jasc();
    } else {
      // Other programs put the alpha of eight digits last, so only a file that is plainly Paint.NET's may have eight.
      read_hex(line_.find("paint.net") != std::string::npos || lower_case(file_).ends_with(".txt"));
    }
  }

 private:
  /// Moves to the next line that is not empty. False at the end of the file.
  bool next_line() {
    for (written_ = {}; written_.empty() && !rest_.empty(); ++number_) {
      written_ = trim(take_line(rest_));
    }
    line_ = lower_case(written_);
    return !line_.empty();
  }

  [[noreturn]] void refuse(std::string_view expected) const {
    throw Error(fmt::format("{}:{}: expected {}, {}", file_, number_, expected,
                            written_.empty() ? "but the file ends" : "not " + quote(written_)));
  }

  void add(const std::optional<Pixel>& color, std::string_view example) {
    if (!color) {
      refuse(fmt::format("a colour such as {}", example));
    }
    colors_.add(*color);
  }

  void read_gimp() {
    constexpr auto kRemarks = std::to_array<std::string_view>({"#", "gimp palette", "name:", "columns:", "channels:"});
    while (next_line()) {
      if (std::ranges::none_of(kRemarks, [&](std::string_view start) { return line_.starts_with(start); })) {
        add(decimal_color(line_), "255 128 0");
      }
    }
  }

  /// After "JASC-PAL" come the version, the number of colours, and the colours.
  void read_jasc() {
    if (!next_line() || line_ != "0100") {
      refuse("the version 0100");
    }
    next_line();
    unsigned count = 0;
    const auto [end, error] = std::from_chars(written_.begin(), written_.end(), count);
    if (error != std::errc() || end != written_.end()) {
      refuse("the number of colours");
    }
    for (unsigned i = 0; i < count; ++i) {
      if (!next_line()) {
        refuse(fmt::format("{} colours", count));
      }
      add(decimal_color(line_), "255 128 0");
    }
    if (next_line()) {
      refuse(fmt::format("the end of the file after its {} colours", count));
    }
  }

  /// Lospec's .hex and Paint.NET's .txt: a colour on each line. A semicolon starts a comment.
  void read_hex(bool paint_net) {
    for (; !line_.empty(); next_line()) {
      if (const std::string_view color = trim(std::string_view(line_).substr(0, line_.find(';'))); !color.empty()) {
        add(paint_net ? paint_net_color(color) : hex_color(color), paint_net ? "FFFF8000" : "ff8000");
      }
    }
  }

  std::string file_;
  std::string_view rest_;
  ColorList& colors_;
  int number_ = 0;            ///< Of the line in hand, from 1.
  std::string_view written_;  ///< That line as the file has it, for messages.
  std::string line_;          ///< The same in lower case.
};

}  // namespace

Palette read_palette(const std::filesystem::path& file) {
  ColorList colors(file);
  const std::string start = InputFile(file).read(0, 12);
  if (start.starts_with("RIFF") && start.ends_with("PAL ")) {
    throw Error(file.string() + ": this is a binary RIFF palette; save it as a JASC or GIMP palette");
  }
  if (!start.starts_with(kPngSignature)) {
    TextPaletteReader(file, decode_text(read_file(file), file), colors).read();
    return colors.palette();
  }
  const Image picture = read_png(file);
  const bool grey = picture.format() == PixelFormat::kGrey16;
  for (const Pixel pixel : picture.pixels()) {
    colors.add({pixel.r, grey ? pixel.r : pixel.g, grey ? pixel.r : pixel.b, pixel.a});
  }
  return colors.palette();
}

}  // namespace celrast
