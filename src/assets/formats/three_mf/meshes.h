#pragma once

#include <cstdint>

#include "assets/formats/three_mf/model_part.h"
#include "assets/formats/three_mf/surfaces.h"

namespace celrast::three_mf {

/// Adds a run of an object's triangles, at least one, to the model as a mesh. Those with no colour of their own get
/// that of `filament`. Returns where in the object the mesh's origin lies.
Double3 add_object_mesh(Model& model, Surfaces& surfaces, const ModelPart& part, const Object& object, TriangleRun run,
                        std::uint32_t filament);

}  // namespace celrast::three_mf
