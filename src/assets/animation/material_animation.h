// What changes in a model's materials as time passes.
#pragma once

#include <span>

#include "assets/model/model_data.h"

namespace celrast {

/// Sets what the tracks of one clip animate, at a time in seconds.
void apply_material_tracks(std::span<const MaterialTrack> tracks, double time, std::span<ModelMaterial> materials);

/// Sets how far each material's UV animation has come at a time in seconds.
void apply_uv_animations(std::span<const UvAnimation> animations, double time, std::span<ModelMaterial> materials);

}  // namespace celrast
