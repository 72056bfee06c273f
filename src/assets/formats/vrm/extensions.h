#pragma once

#include <span>

#include "assets/formats/gltf/container/spec.h"
#include "assets/model/model_data.h"

namespace celrast::vrm {

using gltf::Field;

/// A glTF file's extensions, and the way from its numbers for nodes to the model's.
struct Extensions {
  const gltf::spec::File& gltf;
  std::span<const std::size_t> places;

  Field operator[](const std::string& name) const { return gltf.extensions[name]; }

  /// None if the field is absent or out of range.
  std::optional<std::size_t> node(const Field& index) const {
    return gltf::is_in(index.integer(), places) ? std::optional(places[index.integer()]) : std::nullopt;
  }
};

inline Double3 read_vector(const Field& list, const Double3& fallback = {}) {
  const auto [x, y, z] = list.numbers<3>({fallback.x, fallback.y, fallback.z});
  return {x, y, z};
}

/// VRM 0.x writes vectors as tables, and in Unity's axes, whose Z runs the other way.
inline Double3 read_legacy_vector(const Field& table, const Double3& fallback = {}) {
  return table ? Double3{table["x"].number(0), table["y"].number(0), -table["z"].number(0)} : fallback;
}

}  // namespace celrast::vrm
