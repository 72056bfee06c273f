#pragma once

namespace celrast {

/// Pixels to the right and down.
struct ScreenOffset {
  double x = 0;
  double y = 0;
};

}  // namespace celrast
