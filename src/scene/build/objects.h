// The objects of a scene: loaded, posed, and turned into draws.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "raster/frame/frame.h"
#include "scene/build/materials.h"
#include "scene/build/scene_object.h"
#include "scene/build/shot.h"
#include "scene/keys/object_keys.h"
#include "scene/syntax/document.h"

namespace celrast {

/// Whether the file is OBJ, STL or PLY, which say neither which way is up nor which side of a face is its front.
bool is_plain_mesh(const ModelInfo& info);

/// `list` is the scene's `objects`, or null.
std::vector<SceneObject> read_objects(const Value* list, const Document& document, Sources& sources,
                                      Problems& problems);

bool any_playing(std::span<const SceneObject> objects);

/// Poses the objects, and lists their parts.
std::vector<Draw> make_draws(std::vector<SceneObject>& objects, const Shot& shot, Materials& materials,
                             Problems& problems);

}  // namespace celrast
