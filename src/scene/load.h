// A scene or model file, with the command line's changes, to a Frame.
#pragma once

#include <filesystem>
#include <vector>

#include "assets/cache.h"
#include "celrast/error.h"
#include "scene/loaded_scene.h"
#include "scene/syntax/document.h"

namespace celrast {

/// The problems of a scene whose text could be parsed.
class SceneError : public Error {
 public:
  SceneError(const Error& error, std::vector<std::filesystem::path> read) : Error(error), files(std::move(read)) {}

  std::vector<std::filesystem::path> files;  ///< Those that were read all the same.
};

/// Thread-safe. Throws Error, with a line for each problem.
LoadedScene load_scene(const SceneRequest& request, AssetCache& cache);

/// Adds the keys that `auto` guesses for a still picture, and returns a line that says what they do.
std::string add_still_guesses(Document& document, AssetCache& cache);

/// load_scene() for a document that is already read: the request's input and settings are not used.
LoadedScene build_scene(const Document& document, const SceneRequest& request, AssetCache& cache);

}  // namespace celrast
