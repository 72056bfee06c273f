#pragma once

#include "assets/formats/fbx/syntax/records.h"

namespace celrast::fbx {

/// Fills a tree from what Autodesk calls ASCII FBX. Throws Error.
void parse_text(RecordTree& tree);

}  // namespace celrast::fbx
