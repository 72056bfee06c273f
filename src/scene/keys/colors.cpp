#include "scene/keys/colors.h"

#include <array>
#include <charconv>
#include <cmath>

namespace celrast {

std::optional<PickedColor> parse_color(std::string_view text) {
  if (text == "transparent") {
    return PickedColor{{}, 0};
  }
  if (!text.starts_with('#')) {
    return std::nullopt;
  }
  text.remove_prefix(1);
  if (text.size() != 3 && text.size() != 4 && text.size() != 6 && text.size() != 8) {
    return std::nullopt;
  }
  const std::size_t digits = text.size() <= 4 ? 1 : 2;
  std::array<double, 4> channels{0, 0, 0, 1};
  for (std::size_t i = 0; i * digits < text.size(); ++i) {
    const char* const first = &text[i * digits];
    unsigned level = 0;
    if (std::from_chars(first, first + digits, level, 16).ptr != first + digits) {
      return std::nullopt;
    }
    channels[i] = (digits == 1 ? level * 17 : level) / 255.0;
  }
  return PickedColor{{channels[0], channels[1], channels[2]}, channels[3]};
}

std::optional<std::string> hex_text(const Double3& rgb) {
  constexpr std::string_view kDigits = "0123456789abcdef";
  std::string text = "#";
  for (const double channel : {rgb.x, rgb.y, rgb.z}) {
    const double level = std::round(channel * 255);
    if (level < 0 || level > 255 || level / 255 != channel) {
      return std::nullopt;
    }
    text += kDigits[static_cast<std::size_t>(level) / 16];
    text += kDigits[static_cast<std::size_t>(level) % 16];
  }
  return text;
}

}  // namespace celrast
