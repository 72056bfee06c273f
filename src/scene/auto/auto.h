// `auto = true`: the best picture that can be made of a model file by guessing. docs/auto.md lists the guesses.
#pragma once

#include <functional>
#include <string>

#include "assets/cache.h"
#include "raster/frame/frame.h"
#include "scene/syntax/document.h"

namespace celrast {

/// Builds a scene that has no `auto`, so that a guess can be tried on it. Throws Error.
using BuildTrial = std::function<Frame(const Document&)>;

/// What the command line adds to a scene, as far as guesses depend on it. All pictures of a series get the same.
struct SeriesKind {
  bool playing = false;
  bool turntable = false;
  bool pixel_art = false;
};

/// Whether the scene has `auto = true`.
bool wants_guesses(const Document& document);

/// Adds keys that the document lacks, and returns a line that says what they do. It leaves alone an object that has a
/// problem, which is reported when the scene is built.
std::string add_guesses(Document& document, SeriesKind series, AssetCache& cache, const BuildTrial& build);

}  // namespace celrast
