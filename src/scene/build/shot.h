#pragma once

#include <optional>
#include <string>

namespace celrast {

/// One picture of a turntable or an animation. A framed camera has one scale and target for the whole series.
struct Shot {
  int view = 0;
  int views = 1;
  std::optional<std::string> animation;
  std::optional<double> time;
  int frame = 0;  ///< Frame i of n is at i/n of the clip, so that a loop does not repeat its first frame.
  int frames = 1;
};

}  // namespace celrast
