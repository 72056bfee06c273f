#include "cli/series_options.h"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>
#include <utility>

#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"
#include "cli/options.h"

namespace celrast::cli {
namespace {

constexpr double kDefaultFps = 12;
constexpr double kMostFps = 1000;
constexpr int kMostPadding = 256;

std::vector<std::string_view> pass_names() { return {kPassNames.begin(), kPassNames.end()}; }
std::vector<std::string_view> atlas_styles() { return {"hash", "aseprite"}; }

constexpr Option kClips{"clips", "A,B", "several clips at one scale; * and ? are wildcards"};
constexpr Option kFrames{"frames", "N", "N poses, evenly spaced over each clip"};
constexpr Option kFps{"fps", "N", "or N poses a second; 12 for --clips or a .gif"};
constexpr Option kOnce{"once", "A,B", "clips that do not loop, and so end on their last pose"};
constexpr Option kInPlace{"in-place", "", "take out the root's travel over the ground"};

constexpr Option kTurntable{"turntable", "N", "N views round the target, all at one scale"};
constexpr Option kSweep{"sweep", "KEY=A,B,C", "a picture for each value of a scene key; repeatable"};
constexpr Option kPass{"pass", "A,B", "extra pictures beside the colour one", 0, pass_names};

constexpr Option kSheet{"sheet", "", "gather an input's pictures into one, with a JSON atlas"};
constexpr Option kTrim{"trim", "", "cut off empty borders, and store equal frames once"};
constexpr Option kPadding{"padding", "N", "pixels between frames, with colour bled into them"};
constexpr Option kMaxSheet{"max-sheet", "N", "start a new page at N pixels a side"};
constexpr Option kAtlas{"atlas", "STYLE", "name the frames, or number them", 0, atlas_styles};

/// The words between the commas, in all of an option's values.
std::vector<std::string> read_list(const Arguments& arguments, const Option& option) {
  std::vector<std::string> words;
  for (const std::string& list : arguments.all(option)) {
    std::istringstream stream(list);
    for (std::string word; std::getline(stream, word, ',');) {
      words.emplace_back(trim(word));
    }
  }
  return words;
}

std::vector<Pass> read_passes(const Arguments& arguments) {
  std::vector passes{Pass::kColor};
  for (const std::string& name : read_list(arguments, kPass)) {
    const auto pass = static_cast<Pass>(choice_index(kPass, name));
    if (std::ranges::count(passes, pass) == 0) {
      passes.push_back(pass);
    }
  }
  return passes;
}

std::optional<double> read_fps(const Arguments& arguments) {
  const auto text = arguments.text(kFps);
  const double fps = text ? parse_number<double>(*text).value_or(0) : 1;
  if (fps <= 0 || fps > kMostFps) {
    throw Error(fmt::format("--fps {}: expected frames a second, above 0 and up to {}", text.value_or(""), kMostFps));
  }
  return text ? std::optional(fps) : std::nullopt;
}

std::optional<SheetOptions> read_sheet(const Arguments& arguments) {
  if (!arguments.has(kSheet)) {
    for (const Option& option : {kTrim, kPadding, kMaxSheet, kAtlas}) {
      if (arguments.has(option)) {
        throw Error(fmt::format("--{} is for a sheet; add --sheet", option.name));
      }
    }
    return std::nullopt;
  }
  const auto given = [&](const Option& option, int low, int high) {
    return arguments.has(option) ? std::optional(arguments.whole(option, 0, low, high)) : std::nullopt;
  };
  return SheetOptions{.trim = arguments.has(kTrim),
                      .padding = given(kPadding, 0, kMostPadding),
                      .max_side = given(kMaxSheet, 1, limits::kPictureSide),
                      .atlas = static_cast<AtlasStyle>(arguments.has(kAtlas) ? arguments.choice(kAtlas) : 0)};
}

/// Sets the clips and frames of the series' shot, which has its views.
void read_playback(const Arguments& arguments, bool animate, Series& series) {
  Shot& shot = series.request.shot;
  shot.clips = read_list(arguments, kClips);
  shot.once = read_list(arguments, kOnce);
  shot.in_place = arguments.has(kInPlace);
  shot.frames = arguments.whole(kFrames, 1, 1, limits::kJobs);
  shot.fps = read_fps(arguments);
  if (shot.animation && !shot.clips.empty()) {
    throw Error("--animation plays one clip and --clips several; choose one");
  }
  if (shot.fps && arguments.has(kFrames)) {
    throw Error("--fps and --frames both say how many poses there are; choose one");
  }
  const bool names_clip = shot.animation || !shot.clips.empty() || !series.request.animation_files.empty();
  if (shot.views > 1 && (shot.time || (animate && !names_clip))) {
    series.views_per_second = std::exchange(shot.fps, std::nullopt);
  }
  if (shot.time && (shot.fps || arguments.has(kFrames))) {
    throw Error(
        fmt::format("--time gives one pose and --{} samples the whole clip; choose one", shot.fps ? "fps" : "frames"));
  }
  // A .gif of one clip, with nothing else to show in turn, is meant to play it.
  const bool plays = !shot.clips.empty() || (animate && names_clip && shot.views == 1 && series.sweeps.empty());
  if (plays && !shot.fps && !shot.time && !arguments.has(kFrames)) {
    shot.fps = kDefaultFps;
  }
}

}  // namespace

std::vector<Option> series_options() {
  return join({group(kAnimationGroup, {kClips, kFrames, kFps, kOnce, kInPlace}),
               group("Many pictures", {kTurntable, kSweep, kPass}),
               group("Sprite sheets", {kSheet, kTrim, kPadding, kMaxSheet, kAtlas})});
}

Series read_series(const Arguments& arguments, bool animate) {
  Series series{.request = read_scene_request(arguments),
                .sweeps = parse_sweeps(arguments.all(kSweep)),
                .sheet = read_sheet(arguments),
                .passes = read_passes(arguments)};
  Shot& shot = series.request.shot;
  shot.views = arguments.whole(kTurntable, 1, 1, limits::kJobs);
  read_playback(arguments, animate && !series.sheet, series);
  series.request.marks = series.sheet.has_value();
  const bool several = shot.views > 1 || shot.frames > 1 || series.depends_on_clips() || !series.sweeps.empty();
  series.animated = animate && several && !series.sheet;
  if (series.animated && series.passes.size() > 1) {
    throw Error("an animated picture holds only colour; for --pass, draw a sheet or a folder of frames");
  }
  return series;
}

}  // namespace celrast::cli
