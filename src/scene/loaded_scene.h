// What is asked of a scene, and what loading it gives.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "base/file_state.h"
#include "raster/frame/frame.h"
#include "scene/build/shot.h"
#include "scene/keys/sprite_keys.h"
#include "scene/sprite.h"
#include "scene/syntax/settings.h"

namespace celrast {

struct SceneRequest {
  std::filesystem::path input;
  std::vector<Setting> settings;
  std::optional<std::string> shading;        ///< Restyles every material.
  std::optional<std::string> shader;         ///< Does the same with a file of the user's.
  std::vector<std::string> animation_files;  ///< For every object that their clips fit, in place of its own.
  Shot shot;
  bool strict = false;       ///< A model's missing texture or material library is an error.
  bool pixel_art = false;    ///< Switches `pixel_art` on.
  bool marks = false;        ///< Whether LoadedScene::marks is wanted.
  bool watch_files = false;  ///< Whether LoadedScene::watched is wanted.
  bool only_clips = false;   ///< Whether to stop once LoadedScene::clips is known.
};

struct LoadedScene {
  Frame frame;
  std::vector<std::filesystem::path> files;  ///< Every file that was read for it.
  std::vector<FileState> watched;            ///< The files that its keys name, and those that its models looked for.
  std::vector<std::string> warnings;
  double clip_duration = 0;       ///< Seconds; 0 without an animation.
  std::string guessed;            ///< With `auto`, a line that says what it chose.
  std::string hint;               ///< Without it, for a bare model file: what it would change greatly, if anything.
  std::vector<SeriesClip> clips;  ///< Those that the shot's series plays.
  std::optional<Ground> ground;
  std::optional<PixelArt> pixel_art;
  SpriteMarks marks;

  /// Of the finished picture.
  int width() const { return frame.width * (pixel_art ? pixel_art->scale : 1); }
  int height() const { return frame.height * (pixel_art ? pixel_art->scale : 1); }
  bool plays_once(const Shot& shot) const { return !clips.empty() && clips[shot.clip].once; }
};

}  // namespace celrast
