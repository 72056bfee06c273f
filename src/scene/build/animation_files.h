// Gives objects the clips of other files.
#pragma once

#include <span>

#include "scene/keys/object_keys.h"
#include "scene/keys/sources.h"

namespace celrast {

using AnimationFiles = std::vector<std::shared_ptr<const Model>>;

/// A file that cannot be read, or that has no clip, is recorded as a problem and left out.
AnimationFiles load_animation_files(std::span<const Value> paths, Sources& sources, Problems& problems);

/// The object plays their first clip, unless it names one.
void use_animation_files(ObjectKeys& object, AnimationFiles files);

/// Gives the command line's files to every object that their clips fit.
void share_animation_files(std::span<const std::string> paths, std::span<ObjectKeys* const> objects, Sources& sources,
                           Problems& problems);

}  // namespace celrast
