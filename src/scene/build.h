#pragma once

#include "scene/load.h"
#include "scene/syntax/document.h"
#include "scene/syntax/problems.h"

namespace celrast {

/// load_scene() for a document that is already read: the request's input and settings are not used.
/// `problems` holds those found so far.
LoadedScene build_scene(const Document& document, const SceneRequest& request, AssetCache& cache,
                        Problems problems = {});

}  // namespace celrast
