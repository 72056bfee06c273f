// The objects of a scene: loaded, posed, and turned into draws.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "raster/frame/frame.h"
#include "scene/build/materials.h"
#include "scene/build/shot.h"
#include "scene/keys/object_keys.h"
#include "scene/syntax/document.h"

namespace celrast {

struct SceneObject {
  ObjectKeys keys;                          ///< Its pose is that of this picture.
  std::shared_ptr<const PosedModel> posed;  ///< Null if there was a problem.
  double playing = 0;                       ///< The length of the clip that the shot plays on it; 0 if it stands still.
};

/// `list` is the scene's `objects`, or null.
std::vector<SceneObject> read_objects(const Value* list, const Document& document, Sources& sources,
                                      Problems& problems);

/// Sets the animation and time of the objects that the shot moves. Returns the length of the longest clip in use.
double play_shot(std::vector<SceneObject>& objects, const Shot& shot, const Location& scene, Problems& problems);

bool any_playing(std::span<const SceneObject> objects);

/// Poses the objects, and lists their parts.
std::vector<Draw> make_draws(std::vector<SceneObject>& objects, Materials& materials, Problems& problems);

}  // namespace celrast
