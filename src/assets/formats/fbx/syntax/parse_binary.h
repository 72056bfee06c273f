#pragma once

#include "assets/formats/fbx/syntax/records.h"

namespace celrast::fbx {

inline constexpr std::string_view kBinarySignature = "Kaydara FBX Binary";

/// Fills a tree whose bytes start with kBinarySignature. Throws Error.
void parse_binary(RecordTree& tree);

}  // namespace celrast::fbx
