#pragma once

#include <optional>
#include <string>
#include <vector>

namespace celrast {

/// One picture of a turntable or an animation. A framed camera has one scale and target for the whole series.
struct Shot {
  int view = 0;
  int views = 1;
  std::optional<std::string> animation;
  std::optional<double> time;
  /// Frame i of n is at i/n of the clip, so that a loop does not repeat its first frame; at i/(n - 1) if it plays once.
  int frame = 0;
  int frames = 1;

  std::vector<std::string> clips;  ///< In place of `animation`: names and patterns for all the clips of the series.
  int clip = 0;                    ///< Which of the clips that they match this picture shows.
  std::vector<std::string> once;   ///< Names and patterns of the clips that do not loop.
  std::optional<double> fps;       ///< The rate that `frames` was worked out from.
  bool in_place = false;           ///< Whether the roots' travel over the ground is taken out.

  /// Whether it says which poses the objects take.
  bool plays() const { return animation || time || frames > 1 || fps || !clips.empty(); }
};

/// One of the clips that a series plays.
struct SeriesClip {
  std::string name;     ///< Or its number, if it has no name of its own.
  double duration = 0;  ///< Seconds; the longest, if several objects play it.
  bool once = false;
};

}  // namespace celrast
