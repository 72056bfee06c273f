// The objects of a scene: loaded, posed, and turned into draws.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "raster/frame/frame.h"
#include "scene/build/materials.h"
#include "scene/keys/object_keys.h"
#include "scene/syntax/document.h"

namespace celrast {

/// What an object plays in one of a series' clips.
struct Part {
  std::optional<std::string> animation;  ///< None for its pose without a clip.
  double duration = 0;
};

struct SceneObject {
  ObjectKeys keys;                          ///< Its pose is that of this picture.
  std::shared_ptr<const PosedModel> posed;  ///< Null if there was a problem.
  double playing = 0;                       ///< The length of the clip that the shot plays on it; 0 if it stands still.
  /// In a series of several clips, one for each, unless its model has none. The camera must frame them all.
  std::vector<Part> parts;
  /// If it plays in place: where its keys put it. `keys.to_world` then has the root's travel taken out.
  std::optional<Affine> standing;
};

/// `list` is the scene's `objects`, or null.
std::vector<SceneObject> read_objects(const Value* list, const Document& document, Sources& sources,
                                      Problems& problems);

bool any_playing(std::span<const SceneObject> objects);

/// Poses the objects, and lists their parts.
std::vector<Draw> make_draws(std::vector<SceneObject>& objects, Materials& materials, Problems& problems);

}  // namespace celrast
