// A module and the values of its uniforms to a Graph.
#pragma once

#include <optional>
#include <vector>

#include "shading/compiler/ir/graph.h"
#include "shading/compiler/ir/module.h"

namespace celrast::compiler {

/// What one of a module's uniforms is given.
struct Binding {
  std::vector<std::optional<Word>> words;  ///< Empty, or one for each of its own. A sampler is its number.
  const Supplied* supplied = nullptr;
};

struct Bindings {
  std::vector<Binding> uniforms;  ///< In the module's order.
  std::vector<Sampler> samplers;  ///< The first has no texture, and stands for any that is not given.
};

struct Lowered {
  Graph graph;
  Nodes color;          ///< Red, green, blue and alpha.
  NodeId kept = kZero;  ///< The lanes that are not discarded.
  std::optional<Place> discard;
  std::uint32_t array_words = 0;
  std::vector<Word> table;
  std::vector<TraceSite> sites;
  std::vector<std::optional<Place>> first_reads;  ///< For each uniform, where it is first read, if it is.
};

/// An input with no value becomes a kVarying whose immediate is this, plus its place among the module's uniforms.
inline constexpr std::uint32_t kUnboundInput = 4 * kVaryingCount;

/// The uniforms become constants, every call is inlined, and branches become masks. With `traced`, what is stored in
/// named variables is shown to the probe. Throws Error.
Lowered lower(const Module& module, const Bindings& bindings, bool traced);

}  // namespace celrast::compiler
