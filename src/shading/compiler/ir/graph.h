// A shader as scalar operations in single-assignment form, in the order in which they run.
//
// There are no branches. Each side of an `if` runs for all lanes, and kSelect merges the results. Every node records
// its guard, which is the mask of the lanes that need it, so that a stretch which no lane needs can be skipped.
#pragma once

#include <bit>
#include <optional>
#include <unordered_map>
#include <vector>

#include "shading/compiler/ir/program.h"
#include "shading/compiler/ir/supplied.h"

namespace celrast::compiler {

using NodeId = std::uint32_t;
using Nodes = std::vector<NodeId>;

/// The constant 0, which is also false and 0.0. Unused operands are this node.
inline constexpr NodeId kZero = 0;
inline constexpr NodeId kTrue = 1;
/// The mask of the lanes that are run at all. A node with this guard is never skipped.
inline constexpr NodeId kAlways = 2;

struct Node {
  Op op = Op::kConstant;
  bool varies = false;  ///< From pixel to pixel.
  std::array<NodeId, 4> operands{};
  std::uint32_t immediate = 0;
  NodeId guard = kAlways;
  NodeId loop = kZero;  ///< The kLoop that most closely encloses it, if any.
  Place place;
};

/// Adds nodes. It works out whatever is constant and shares whatever is repeated, but never changes a result's bits.
class Graph {
 public:
  Graph();

  const std::vector<Node>& nodes() const { return nodes_; }

  NodeId constant(Word bits);
  NodeId number(float value) { return constant(std::bit_cast<Word>(value)); }
  NodeId integer(int value) { return constant(static_cast<Word>(value)); }
  NodeId global(int index) { return add(Op::kGlobal, {}, static_cast<std::uint32_t>(index)); }
  NodeId varying(Varying group, int component);
  std::optional<Word> value_of(NodeId node) const;

  NodeId add(Op op, std::array<NodeId, 4> operands, std::uint32_t immediate = 0);
  NodeId operator()(Op op, NodeId a, NodeId b = kZero, NodeId c = kZero) { return add(op, {a, b, c}); }
  NodeId select(NodeId mask, NodeId yes, NodeId no) { return add(Op::kSelect, {mask, yes, no}); }
  NodeId invert(NodeId bits) { return add(Op::kXor, {bits, kTrue}); }

  /// The lanes of `mask` in which `condition` is `wanted`.
  NodeId narrow(NodeId mask, NodeId condition, bool wanted);

  /// Returns the kLoop. A carry is a loop-carried value, the phi at the head of a loop. Carries may be added at any
  /// time before the loop ends.
  NodeId begin_loop();
  NodeId add_carry(NodeId first);
  /// A carry for the lanes that are still in the loop.
  NodeId add_mask_carry(NodeId first);
  void set_next(NodeId carry, NodeId next) { nodes_[carry].operands[1] = next; }
  /// The loop repeats while the carry `mask` holds a lane.
  void end_loop(NodeId mask);

  NodeId guard = kAlways;  ///< For the nodes that are added next.
  Place place;

 private:
  struct Key {
    Op op;
    std::array<NodeId, 4> operands;
    std::uint32_t immediate;
    friend bool operator==(const Key&, const Key&) = default;
  };
  struct KeyHash {
    std::size_t operator()(const Key& key) const;
  };

  NodeId append(Op op, const std::array<NodeId, 4>& operands, std::uint32_t immediate);
  std::optional<NodeId> simplify(Op op, const std::array<NodeId, 4>& operands);
  /// Whether a node with this guard has run whenever the present guard holds a lane.
  bool has_run(NodeId other_guard) const;

  std::vector<Node> nodes_;
  std::unordered_map<Key, NodeId, KeyHash> known_;
  std::unordered_map<NodeId, NodeId> wider_;  ///< For a mask, one that holds all of its lanes.
  NodeId loop_ = kZero;
};

/// A float in a graph, so that formulas can be written as formulas.
struct Real {
  Graph* graph;
  NodeId node;

  Real apply(Op op, NodeId b = kZero) const { return {graph, (*graph)(op, node, b)}; }
  Real like(float value) const { return {graph, graph->number(value)}; }
};

inline Real operator+(Real a, Real b) { return a.apply(Op::kAdd, b.node); }
inline Real operator-(Real a, Real b) { return a.apply(Op::kSubtract, b.node); }
inline Real operator*(Real a, Real b) { return a.apply(Op::kMultiply, b.node); }
inline Real operator/(Real a, Real b) { return a.apply(Op::kDivide, b.node); }
inline Real operator+(Real a, float b) { return a + a.like(b); }
inline Real operator-(Real a, float b) { return a - a.like(b); }
inline Real operator*(Real a, float b) { return a * a.like(b); }
inline Real operator/(Real a, float b) { return a / a.like(b); }
inline Real operator-(float a, Real b) { return b.like(a) - b; }
inline Real operator/(float a, Real b) { return b.like(a) / b; }
inline Real operator-(Real a) { return a.apply(Op::kXor, a.graph->constant(kSignBit)); }
inline NodeId operator<(Real a, Real b) { return a.apply(Op::kLess, b.node).node; }
inline NodeId operator<(Real a, float b) { return a < a.like(b); }
inline Real abs(Real a) { return a.apply(Op::kAnd, a.graph->constant(~kSignBit)); }
inline Real sqrt(Real a) { return a.apply(Op::kSqrt); }
inline Real floor(Real a) { return a.apply(Op::kFloor); }
inline Real min(Real a, Real b) { return a.apply(Op::kMin, b.node); }
inline Real max(Real a, Real b) { return a.apply(Op::kMax, b.node); }
inline Real select(NodeId mask, Real yes, Real no) { return {yes.graph, yes.graph->select(mask, yes.node, no.node)}; }

}  // namespace celrast::compiler
