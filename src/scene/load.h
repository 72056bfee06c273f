// A scene or model file, with the command line's changes, to a Frame.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "assets/cache.h"
#include "celrast/error.h"
#include "raster/frame/frame.h"

namespace celrast {

/// KEY=VALUE. The key is a dotted path; the value is TOML, or else plain text.
struct Setting {
  std::string key;
  std::string value;
  std::string source;  ///< For messages: the option as it was typed.
};

/// One picture of a turntable or an animation. A framed camera has one scale and target for the whole series.
struct Shot {
  int view = 0;
  int views = 1;
  std::optional<std::string> animation;
  std::optional<double> time;
  int frame = 0;  ///< Frame i of n is at i/n of the clip, so that a loop does not repeat its first frame.
  int frames = 1;
};

struct SceneRequest {
  std::filesystem::path input;
  std::vector<Setting> settings;
  std::optional<std::string> shading;  ///< Restyles every material.
  Shot shot;
  bool strict = false;  ///< A model's missing texture or material library is an error.
};

struct LoadedScene {
  Frame frame;
  std::vector<std::filesystem::path> files;  ///< Every file that was read for it.
  std::vector<std::string> warnings;
  double clip_duration = 0;  ///< Seconds; 0 without an animation.
};

/// The problems of a scene whose text could be parsed.
class SceneError : public Error {
 public:
  SceneError(const Error& error, std::vector<std::filesystem::path> read) : Error(error), files(std::move(read)) {}

  std::vector<std::filesystem::path> files;  ///< Those that were read all the same.
};

/// Whether the name ends in .toml or .json.
bool is_scene_file(const std::filesystem::path& file);

/// Thread-safe. Throws Error, with a line for each problem.
LoadedScene load_scene(const SceneRequest& request, AssetCache& cache);

}  // namespace celrast
