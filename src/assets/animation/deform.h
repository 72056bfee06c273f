#pragma once

#include <span>

#include "assets/model/model_data.h"

namespace celrast {

/// The mesh with its morph targets at these weights, then skinned by these joint matrices if there are any.
/// Some normals and tangents may be left zero, for complete_normals() and complete_tangents().
Mesh deform(const ModelMesh& source, std::span<const double> weights, std::span<const Affine> joints);

}  // namespace celrast
