// EXT_meshopt_compression, and what KHR_meshopt_compression has in common with it.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "assets/formats/gltf/container/json.h"

namespace celrast::gltf {

/// The bytes of a buffer view. `how` is its extension's object. None if either is damaged.
std::optional<std::string> decode_meshopt(std::string_view packed, const Field& how);

}  // namespace celrast::gltf
