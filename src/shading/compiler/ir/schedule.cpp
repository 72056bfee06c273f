#include "shading/compiler/ir/schedule.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <utility>

namespace celrast::compiler {
namespace {

/// Roughly how long an operation takes, in additions.
int cost_of(Op op) {
  switch (op) {
    case Op::kSample:
    case Op::kFetch:
      return 64;
    case Op::kDivide:
    case Op::kSqrt:
      return 3;
    case Op::kSin:
    case Op::kCos:
    case Op::kExp2:
    case Op::kLog2:
    case Op::kPow:
    case Op::kAtan2:
    case Op::kIntDivide:
    case Op::kUintDivide:
    case Op::kBitCount:
    case Op::kHighestBit:
    case Op::kToHalf:
    case Op::kFromHalf:
    case Op::kGather:
    case Op::kLoad:
    case Op::kStore:
      return 16;
    default:
      return op < Op::kConstant ? 1 : 0;
  }
}

/// A shorter stretch is quicker to run than to test for.
constexpr int kLeastSkippedCost = 8;

class Scheduler {
 public:
  Scheduler(const Graph& graph, Nodes outputs)
      : nodes_(graph.nodes()), outputs_(std::move(outputs)), live_(nodes_.size()), repeats_(nodes_.size()) {}

  Program run(std::uint32_t array_words, bool whole) {
    drop_idle_carries();
    find_live(whole);
    protect_derivatives();
    join_products();
    list_steps();
    Program program = assign_registers();
    program.array_start = program.bytes;
    program.array_words = array_words;
    program.bytes += array_words * kRegisterBytes;
    return program;
  }

 private:
  /// An instruction whose registers are still nodes.
  struct Step {
    Op op;
    NodeId result;
    std::array<NodeId, 4> operands;
    std::uint32_t immediate;
    Place place;
  };

  NodeId count() const { return static_cast<NodeId>(nodes_.size()); }

  /// A carry that its loop never changes is just its first value.
  void drop_idle_carries() {
    Nodes same(count());
    std::iota(same.begin(), same.end(), 0);
    const auto resolve = [&](NodeId& node) {
      while (same[node] != node) {
        node = same[node];
      }
    };
    for (NodeId id = count(); id-- > 0;) {
      if (Node& node = nodes_[id]; node.op == Op::kCarry) {
        resolve(node.operands[1]);
        same[id] = node.operands[1] == id && !is_loop_mask(id) ? node.operands[0] : id;
      } else if (node.op == Op::kRepeat) {
        repeats_[node.loop] = id;
      }
    }
    for (Node& node : nodes_) {
      std::ranges::for_each(node.operands, resolve);
    }
    std::ranges::for_each(outputs_, resolve);
  }

  bool is_loop_mask(NodeId carry) const { return nodes_[repeats_[nodes_[carry].loop]].operands[0] == carry; }

  void keep(NodeId root) {
    for (Nodes waiting{root}; !waiting.empty();) {
      const NodeId id = waiting.back();
      waiting.pop_back();
      if (live_[id] == 0) {
        live_[id] = 1;
        const Node& node = nodes_[id];
        waiting.insert(waiting.end(), node.operands.begin(), node.operands.end());
        if (node.loop != kZero) {
          waiting.insert(waiting.end(), {node.loop, repeats_[node.loop]});
        }
      }
    }
  }

  void find_live(bool whole) {
    keep(kZero);
    for (const NodeId output : outputs_) {
      keep(output);
    }
    for (NodeId id = 0; id < count(); ++id) {
      const Op op = nodes_[id].op;
      if (op == Op::kStore || op == Op::kClear || op == Op::kTrace || (whole && op == Op::kRepeat)) {
        keep(id);
      }
    }
    // A mask is computed for its own sake only if it may save some work.
    std::vector<int> costs(count());
    for (NodeId id = 0; id < count(); ++id) {
      costs[nodes_[id].guard] += live_[id] * cost_of(nodes_[id].op);
    }
    for (NodeId mask = kAlways + 1; mask < count(); ++mask) {
      if (costs[mask] >= kLeastSkippedCost) {
        keep(mask);
      }
    }
  }

  /// A derivative inside a branch reads lanes that did not take the branch. Where branches merged before it, such a
  /// lane may hold a value from a stretch that was skipped or not, as the other quads of the batch decided. So whatever
  /// feeds those merges is never skipped, and each quad's result depends on that quad alone.
  void protect_derivatives() {
    enum Need : std::uint8_t { kNone, kFeedsDerivative, kFeedsMerge };
    std::vector<Need> needs(count(), kNone);
    std::vector<std::pair<NodeId, Need>> waiting;
    for (NodeId id = 0; id < count(); ++id) {
      const Node& node = nodes_[id];
      if (live_[id] != 0 && (node.op == Op::kDdx || node.op == Op::kDdy) && node.guard != kAlways) {
        waiting.emplace_back(node.operands[0], kFeedsDerivative);
      }
    }
    while (!waiting.empty()) {
      const auto [id, need] = waiting.back();
      waiting.pop_back();
      if (needs[id] < need) {
        needs[id] = need;
        const bool merges = nodes_[id].op == Op::kSelect || nodes_[id].op == Op::kCarry;
        for (const NodeId operand : nodes_[id].operands) {
          waiting.emplace_back(operand, merges ? kFeedsMerge : need);
        }
      }
    }
    for (NodeId id = 0; id < count(); ++id) {
      Node& node = nodes_[id];
      // The channels of a lookup must run whenever the lookup does, and the other way round.
      const NodeId leader = node.op == Op::kChannel ? node.operands[0] : id;
      if (needs[leader] == kFeedsMerge) {
        node.guard = kAlways;
      }
    }
  }

  /// Saves the store and the load of a product that only one sum uses. Both roundings stay.
  void join_products() {
    std::vector<int> uses(count());
    for (NodeId id = 0; id < count(); ++id) {
      for (const NodeId operand : nodes_[id].operands) {
        uses[operand] += live_[id];
      }
    }
    for (const NodeId output : outputs_) {
      ++uses[output];
    }
    for (NodeId id = 0; id < count(); ++id) {
      Node& sum = nodes_[id];
      if (live_[id] == 0 || sum.op != Op::kAdd) {
        continue;
      }
      const auto joins = [&](NodeId operand) {
        const Node& node = nodes_[operand];
        return node.op == Op::kMultiply && node.varies && uses[operand] == 1 && node.guard == sum.guard &&
               node.loop == sum.loop;
      };
      NodeId first = sum.operands[0];
      NodeId second = sum.operands[1];
      if (!joins(first)) {
        std::swap(first, second);
      }
      if (joins(first)) {
        sum.op = Op::kMultiplyAdd;
        sum.operands = {nodes_[first].operands[0], nodes_[first].operands[1], second};
        live_[first] = 0;
        if (joins(second)) {
          sum.op = Op::kTwoProducts;
          sum.operands[2] = nodes_[second].operands[0];
          sum.operands[3] = nodes_[second].operands[1];
          live_[second] = 0;
        }
      }
    }
  }

  NodeId add_node(const Node& node) {
    nodes_.push_back(node);
    return count() - 1;
  }

  void add_step(NodeId id) {
    const Node& node = nodes_[id];
    Step step{node.op, id, node.operands, node.immediate, node.place};
    if (node.op == Op::kChannel) {
      step.operands = {};
    }
    steps_.push_back(step);
  }

  /// Lists nodes that share a guard, behind a skip if that is worth its test.
  void add_stretch(Nodes& stretch) {
    int cost = 0;
    for (const NodeId id : stretch) {
      cost += cost_of(nodes_[id].op);
    }
    if (cost >= kLeastSkippedCost) {
      if (const Node& first = nodes_[stretch[0]]; first.guard != kAlways && live_[first.guard] != 0) {
        steps_.push_back({Op::kSkip, kZero, {first.guard}, static_cast<std::uint32_t>(stretch.size() + 1), {}});
      }
    }
    for (const NodeId id : stretch) {
      add_step(id);
    }
    stretch.clear();
  }

  /// Gives each carry its next value. Where the old one is no longer needed, the new one is computed in its place.
  void close_loop(const Node& repeat, const Nodes& carries, std::size_t start) {
    std::unordered_map<NodeId, std::size_t> last_read;
    std::unordered_map<NodeId, std::size_t> written;
    int cost = 0;
    for (std::size_t at = start; at < steps_.size(); ++at) {
      const Step& step = steps_[at];
      for (const NodeId operand : step.operands) {
        if (nodes_[operand].op == Op::kCarry) {
          last_read[operand] = at;
        }
      }
      if (const Node& node = nodes_[step.result]; node.loop == repeat.loop && has_result(node.op)) {
        written[step.result] = at;
      }
      cost += step.op == Op::kClear ? static_cast<int>(nodes_[step.operands[1]].immediate) : cost_of(step.op);
    }
    Nodes nexts;
    for (const NodeId carry : carries) {
      NodeId next = nodes_[carry].operands[1];
      if (nodes_[next].op == Op::kCarry && nodes_[next].loop == repeat.loop && next != carry) {
        // The carries change all at once, so one that feeds another is set aside first.
        last_read[next] = steps_.size();
        next = add_node({.op = Op::kCopy, .varies = true, .operands = {next}, .loop = repeat.loop});
        add_step(next);
      }
      nexts.push_back(next);
    }
    for (std::size_t i = 0; i < carries.size(); ++i) {
      const auto found = written.find(nexts[i]);
      if (found != written.end() && last_read[carries[i]] <= found->second) {
        homes_.emplace(nexts[i], carries[i]);
        written.erase(found);
      } else if (nexts[i] != carries[i]) {
        steps_.push_back({Op::kCopy, carries[i], {nexts[i]}, 0, repeat.place});
      }
    }
    const NodeId iterations = add_node({.immediate = static_cast<Word>(1 + cost / kOperationsPerIteration)});
    steps_.push_back({Op::kRepeat,
                      kZero,
                      {repeat.operands[0], iterations},
                      static_cast<std::uint32_t>(steps_.size() - start),
                      nodes_[repeat.loop].place});
    loop_spans_[repeat.loop] = {start, steps_.size() - 1};
  }

  void list_steps() {
    const NodeId end = count();
    std::unordered_map<NodeId, Nodes> carries;
    for (NodeId id = 0; id < end; ++id) {
      if (const Node& node = nodes_[id]; live_[id] != 0 && node.op == Op::kCarry) {
        carries[node.loop].push_back(id);
      } else if (live_[id] != 0 && !node.varies && is_pure(node.op)) {
        add_step(id);
      }
    }
    prologue_ = steps_.size();
    Nodes stretch;
    for (NodeId id = 0; id < end; ++id) {
      const Node node = nodes_[id];
      if (live_[id] == 0 || !node.varies || node.op == Op::kVarying || node.op == Op::kCarry) {
        continue;
      }
      if (!stretch.empty() && (node.guard != nodes_[stretch[0]].guard || node.op >= Op::kRepeat)) {
        add_stretch(stretch);
      }
      if (node.op == Op::kLoop) {
        for (const NodeId carry : carries[id]) {
          steps_.push_back({Op::kCopy, carry, {nodes_[carry].operands[0]}, 0, node.place});
        }
        loop_spans_[id].first = steps_.size();
      } else if (node.op == Op::kRepeat) {
        close_loop(node, carries[node.loop], loop_spans_[node.loop].first);
      } else {
        stretch.push_back(id);
      }
    }
    add_stretch(stretch);
  }

  NodeId home_of(NodeId node) const {
    const auto found = homes_.find(node);
    return found == homes_.end() ? node : found->second;
  }

  /// For each node, the last step that needs its register. What a loop reads from outside must outlast the loop.
  std::vector<std::size_t> find_last_uses() const {
    std::vector<std::size_t> born(count(), std::numeric_limits<std::size_t>::max());
    std::vector<std::size_t> last(count(), 0);
    std::vector<std::size_t> loop_ends(steps_.size(), 0);
    for (const auto& [loop, span] : loop_spans_) {
      loop_ends[span.first] = std::max(loop_ends[span.first], span.second);
    }
    std::vector<std::pair<std::size_t, std::size_t>> open;  // From the outermost.
    for (std::size_t at = 0; at < steps_.size(); ++at) {
      while (!open.empty() && open.back().second < at) {
        open.pop_back();
      }
      if (loop_ends[at] != 0) {
        open.emplace_back(at, loop_ends[at]);
      }
      const auto use = [&](NodeId node) {
        const bool given = nodes_[node].op == Op::kVarying;
        const auto loop =
            std::ranges::find_if(open, [&](const auto& span) { return given || span.first > born[node]; });
        last[node] = std::max(last[node], loop == open.end() ? at : loop->second);
      };
      for (const NodeId operand : steps_[at].operands) {
        use(home_of(operand));
      }
      const NodeId result = home_of(steps_[at].result);
      born[result] = std::min(born[result], at);
      use(result);
    }
    for (const NodeId output : outputs_) {
      last[output] = steps_.size();
    }
    return last;
  }

  Program assign_registers() {
    constexpr std::uint32_t kUnassigned = std::numeric_limits<std::uint32_t>::max();
    Program program;
    std::vector<std::uint32_t> offsets(count(), kUnassigned);
    const auto take = [&](std::uint32_t bytes) { return std::exchange(program.bytes, program.bytes + bytes); };
    const auto register_of = [&](NodeId id) {
      id = home_of(id);
      const Node& node = nodes_[id];
      if (offsets[id] == kUnassigned) {
        offsets[id] = take(node.varies ? kRegisterBytes : kUniformBytes);
        if (node.op == Op::kConstant || node.op == Op::kGlobal || node.op == Op::kVarying) {
          (node.op == Op::kConstant ? program.constants
           : node.varies            ? program.varyings
                                    : program.globals)
              .push_back({node.immediate, offsets[id]});
        }
        if (node.op == Op::kConstant && node.immediate == kNan) {
          program.constant_nans.emplace_back(offsets[id], node.place);
        }
      }
      return Register{offsets[id], node.varies};
    };

    const std::vector<std::size_t> last = find_last_uses();
    std::vector<Nodes> dying(steps_.size() + 1);
    std::vector<std::uint32_t> unused;
    for (std::size_t at = 0; at < steps_.size(); ++at) {
      const Step& step = steps_[at];
      Instruction instruction{.op = step.op, .immediate = step.immediate};
      for (std::size_t i = 0; i < step.operands.size(); ++i) {
        const Register operand = register_of(step.operands[i]);
        instruction.operands[i] = operand.offset;
        instruction.steps[i] = operand.varies ? 0xFF : 0;
      }
      // An operation reads each vector before it writes it, so its result may take an operand's register. The registers
      // of varyings are never used again, so that a program can be run several times over the same ones.
      for (const NodeId node : dying[at]) {
        unused.push_back(offsets[node]);
      }
      if (has_result(step.op) && step.op != Op::kSample && step.op != Op::kFetch) {
        const NodeId result = home_of(step.result);
        if (offsets[result] == kUnassigned && nodes_[result].varies) {
          if (!unused.empty()) {
            offsets[result] = unused.back();
            unused.pop_back();
          }
          dying[std::max(last[result], at + 1)].push_back(result);
        }
        instruction.result = register_of(result).offset;
      }
      program.code.push_back(instruction);
      program.places.push_back(step.place);
    }
    program.prologue = prologue_;
    for (const NodeId output : outputs_) {
      program.outputs.push_back(register_of(output));
    }
    return program;
  }

  std::vector<Node> nodes_;
  Nodes outputs_;
  std::vector<std::uint8_t> live_;
  Nodes repeats_;  ///< For each kLoop, its kRepeat.
  std::vector<Step> steps_;
  std::size_t prologue_ = 0;
  std::unordered_map<NodeId, NodeId> homes_;  ///< Nodes that are computed straight into a carry's register.
  std::unordered_map<NodeId, std::pair<std::size_t, std::size_t>> loop_spans_;  ///< Their first and last steps.
};

}  // namespace

Program schedule(const Graph& graph, const Nodes& outputs, std::uint32_t array_words, bool whole) {
  return Scheduler(graph, outputs).run(array_words, whole);
}

}  // namespace celrast::compiler
