// SPIR-V's operators and GLSL's functions, as scalar operations.
#pragma once

#include <optional>
#include <vector>

#include "shading/compiler/ir/graph.h"

namespace celrast::compiler {

/// An operation on values, each of which is a list of scalars. A matrix is listed by columns.
struct Call {
  Graph& graph;
  std::vector<Nodes> arguments;
  std::size_t size;  ///< Of the result.
  std::size_t rows;  ///< Of the result, if that is a matrix.

  /// Component i of an argument. A scalar stands for every component.
  NodeId word(std::size_t argument, std::size_t i) const {
    const Nodes& words = arguments.at(argument);
    return words.at(words.size() == 1 ? 0 : i);
  }
  Real real(std::size_t argument, std::size_t i) const { return {&graph, word(argument, i)}; }
};

/// One of SPIR-V's own operators. Nothing if it is none, or is not supported.
std::optional<Nodes> lower_operator(std::uint32_t opcode, const Call& call);

/// A function of GLSL.std.450. Modf and Frexp give their second results after their first.
std::optional<Nodes> lower_function(std::uint32_t function, const Call& call);

// What those two share.

Real dot(Graph& graph, const Nodes& a, const Nodes& b);
Real truncate(Real x);
NodeId uint_less(Graph& graph, NodeId a, NodeId b);

}  // namespace celrast::compiler
