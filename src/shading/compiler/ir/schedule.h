// A Graph to a Program: drops what is not needed, joins products to sums, places the skips and assigns the registers.
#pragma once

#include "shading/compiler/ir/graph.h"

namespace celrast::compiler {

/// The program that computes `outputs`. Only its code and registers are filled in. With `whole`, it also keeps the
/// loops that no output needs, so that one which never ends is reported.
Program schedule(const Graph& graph, const Nodes& outputs, std::uint32_t array_words, bool whole);

}  // namespace celrast::compiler
