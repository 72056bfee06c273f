// Colours as text.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/vector.h"

namespace celrast {

/// A colour as a picker shows it.
struct PickedColor {
  Double3 rgb;
  double alpha = 1;
};

/// Reads "#rgb", "#rgba", "#rrggbb", "#rrggbbaa" or "transparent".
std::optional<PickedColor> parse_color(std::string_view text);

/// "#rrggbb", if that is the colour exactly.
std::optional<std::string> hex_text(const Double3& rgb);

}  // namespace celrast
