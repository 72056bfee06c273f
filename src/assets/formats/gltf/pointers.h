// KHR_animation_pointer: animation channels that name their target by a JSON pointer, such as "/nodes/3/scale".
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "assets/formats/gltf/container/document.h"

namespace celrast::gltf {

/// A property of some nodes.
struct NodeTarget {
  std::vector<std::size_t> nodes;  ///< Of the model.
  Channel::Path path = Channel::Path::kTranslation;
  std::size_t weight = 0;  ///< As Channel::weight.
};

/// Some of the numbers of a MaterialTrack.
struct MaterialTarget {
  MaterialTrack track;  ///< With no channels.
  std::size_t first = 0;
  int count = 0;
};

/// Each gives nothing if the pointer names something else. `places` has the model's node for each of the file's.
std::optional<NodeTarget> find_node_target(const Model& model, const spec::File& gltf,
                                           std::span<const std::size_t> places, std::string_view pointer);
std::optional<MaterialTarget> find_material_target(const Model& model, const spec::File& gltf,
                                                   std::string_view pointer);

}  // namespace celrast::gltf
