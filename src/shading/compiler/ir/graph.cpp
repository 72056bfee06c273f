#include "shading/compiler/ir/graph.h"

#include <algorithm>
#include <utility>

#include "base/assert.h"

namespace celrast::compiler {
namespace {

bool commutes(Op op) {
  return op == Op::kAdd || op == Op::kMultiply || op == Op::kEqual || op == Op::kIntAdd || op == Op::kIntMultiply ||
         op == Op::kIntEqual || op == Op::kAnd || op == Op::kOr || op == Op::kXor;
}

}  // namespace

std::size_t Graph::KeyHash::operator()(const Key& key) const {
  std::size_t hash = static_cast<std::size_t>(key.op) << 32U | key.immediate;
  for (const NodeId operand : key.operands) {
    hash = hash * 0x9E3779B97F4A7C15U + operand;
  }
  return hash;
}

Graph::Graph() {
  constant(0);
  constant(~Word{0});
  varying(Varying::kActive, 0);
}

NodeId Graph::constant(Word bits) { return add(Op::kConstant, {}, bits); }

NodeId Graph::varying(Varying group, int component) {
  return add(Op::kVarying, {}, static_cast<std::uint32_t>(4 * static_cast<int>(group) + component));
}

std::optional<Word> Graph::value_of(NodeId node) const {
  return nodes_[node].op == Op::kConstant ? std::optional(nodes_[node].immediate) : std::nullopt;
}

NodeId Graph::append(Op op, const std::array<NodeId, 4>& operands, std::uint32_t immediate) {
  Node node{.op = op, .operands = operands, .immediate = immediate, .place = place};
  node.varies = is_pure(op) ? std::ranges::any_of(operands, [&](NodeId operand) { return nodes_[operand].varies; })
                            : op != Op::kConstant && op != Op::kGlobal;
  if (node.varies && op != Op::kVarying) {
    node.guard = op == Op::kLoop || op == Op::kCarry || op == Op::kRepeat ? kAlways : guard;
    node.loop = loop_;
  }
  nodes_.push_back(node);
  return static_cast<NodeId>(nodes_.size() - 1);
}

NodeId Graph::add(Op op, std::array<NodeId, 4> operands, std::uint32_t immediate) {
  if (is_pure(op)) {
    if (std::ranges::all_of(operands, [&](NodeId operand) { return nodes_[operand].op == Op::kConstant; })) {
      std::array<Word, 4> values{};
      std::ranges::transform(operands, values.begin(), [&](NodeId operand) { return nodes_[operand].immediate; });
      const Word result = evaluate(op, values);
      if (is_float_arithmetic(op) && is_nan(result)) {
        // Each such constant is a node of its own, which remembers the line that made it.
        const auto earlier = std::ranges::find(values, kNan);
        return earlier == values.end() ? append(Op::kConstant, {}, kNan) : operands[earlier - values.begin()];
      }
      return constant(result);
    }
    if (commutes(op) && value_of(operands[0])) {
      std::swap(operands[0], operands[1]);
    }
    if (const std::optional<NodeId> simpler = simplify(op, operands)) {
      return *simpler;
    }
  } else if ((op == Op::kDdx || op == Op::kDdy) && !nodes_[operands[0]].varies) {
    return kZero;
  } else if (op > Op::kGather && op < Op::kConstant) {
    return append(op, operands, immediate);  // Its place in the order matters.
  }
  const auto [entry, added] = known_.try_emplace({op, operands, immediate});
  if (added || !has_run(nodes_[entry->second].guard)) {
    entry->second = append(op, operands, immediate);
  }
  return entry->second;
}

std::optional<NodeId> Graph::simplify(Op op, const std::array<NodeId, 4>& operands) {
  const auto [a, b, c, unused] = operands;
  const auto when = [](bool applies, NodeId result) { return applies ? std::optional(result) : std::nullopt; };
  switch (op) {
    case Op::kMultiply:
    case Op::kDivide:
      return when(value_of(b) == std::bit_cast<Word>(1.0F), a);
    case Op::kIntMultiply:
      return when(value_of(b) == 1U, a);
    case Op::kSubtract:
    case Op::kIntAdd:
    case Op::kIntSubtract:
    case Op::kXor:
    case Op::kShiftLeft:
    case Op::kUintShiftRight:
      return when(b == kZero, a);
    case Op::kSelect:
      return a == kZero ? c : b == kTrue && c == kZero ? a : when(a == kTrue || b == c, b);
    case Op::kAnd:
      return b == kZero ? kZero : when(b == kTrue || a == b, a);
    case Op::kAndNot:
      return a == kZero || b == kTrue ? kZero : when(b == kZero, a);
    case Op::kOr: {
      // Where the two sides of an `if` meet, this restores the mask from before it.
      const Node& left = nodes_[a];
      const Node& right = nodes_[b];
      if (std::min(left.op, right.op) == Op::kAnd && std::max(left.op, right.op) == Op::kAndNot &&
          left.operands == right.operands) {
        return left.operands[0];
      }
      return b == kTrue ? kTrue : when(b == kZero || a == b, a);
    }
    default:
      return std::nullopt;
  }
}

bool Graph::has_run(NodeId other_guard) const {
  // Giving up only costs a repeated operation.
  constexpr int kFarthest = 32;
  NodeId mask = guard;
  for (int step = 0; other_guard != kAlways && mask != other_guard; ++step) {
    const auto wider = wider_.find(mask);
    if (wider == wider_.end() || step == kFarthest) {
      return false;
    }
    mask = wider->second;
  }
  return true;
}

NodeId Graph::narrow(NodeId mask, NodeId condition, bool wanted) {
  // A mask must be right even when its block was skipped. It then comes out empty, whatever the condition holds.
  const NodeId outer = std::exchange(guard, kAlways);
  const NodeId result = add(wanted ? Op::kAnd : Op::kAndNot, {mask, condition});
  guard = outer;
  if (result != mask) {
    wider_.emplace(result, mask);
  }
  return result;
}

NodeId Graph::begin_loop() { return loop_ = append(Op::kLoop, {}, 0); }

NodeId Graph::add_carry(NodeId first) { return append(Op::kCarry, {first}, 0); }

NodeId Graph::add_mask_carry(NodeId first) {
  const NodeId carry = add_carry(first);
  wider_.emplace(carry, first);
  return carry;
}

void Graph::end_loop(NodeId mask) {
  CELRAST_ASSERT(loop_ != kZero && nodes_[mask].op == Op::kCarry && nodes_[mask].loop == loop_);
  append(Op::kRepeat, {mask}, 0);
  loop_ = nodes_[loop_].loop;
}

}  // namespace celrast::compiler
