// Texture lookups as scalar operations. Only the reading of texels is left to the interpreter.
#pragma once

#include <span>

#include "shading/compiler/ir/graph.h"

namespace celrast::compiler {

/// What a lookup asks for. A list that it does not give is empty.
struct Lookup {
  enum class Kind { kSample, kFetch, kSize, kLevels };

  Kind kind = Kind::kSample;
  bool cube = false;
  bool rows_from_top = false;  ///< For kFetch.
  Nodes coordinates;
  Nodes bias;
  Nodes level;
  Nodes across;  ///< The derivatives of the coordinates.
  Nodes down;
  Nodes offset;
};

/// Four channels, or the sizes. `sampler` is a number in `samplers`, and need not be a constant.
Nodes lower_lookup(Graph& graph, std::span<const Sampler> samplers, NodeId sampler, const Lookup& lookup);

}  // namespace celrast::compiler
