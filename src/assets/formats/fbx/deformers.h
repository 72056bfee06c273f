// Skins and blend shapes.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "assets/formats/fbx/syntax/document.h"
#include "assets/model/model_data.h"

namespace celrast::fbx {

/// A bone of a skin.
struct Cluster {
  const Object* bone = nullptr;
  std::optional<Affine> inverse_bind;  ///< From the space of the mesh's node to the bone's, as they were when bound.
};

/// What can be animated of a blend shape: one weight, in percent.
struct BlendChannel {
  const Object* object = nullptr;
  std::string name;
};

struct Deformers {
  /// The joints that the mesh's influences number. One more follows them, for the vertices that no bone moves.
  std::vector<Cluster> clusters;
  std::vector<BlendChannel> channels;  ///< One for each morph target.
};

/// Fills the influences and morph targets of `mesh`. `points` has the control point of each of its vertices, of which
/// there are `point_count`. `deltas` counts the morph deltas of the whole model, for the limit.
Deformers read_deformers(Model& model, const Document& document, const Object& geometry,
                         std::span<const std::uint32_t> points, std::size_t point_count, ModelMesh& mesh,
                         std::uint64_t& deltas);

}  // namespace celrast::fbx
