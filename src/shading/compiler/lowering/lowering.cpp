// Control flow. All blocks are lowered one after another, each under the mask of the lanes that reach it. Where edges
// meet, each variable that they disagree on is selected by their masks.

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "shading/compiler/ir/spirv.h"
#include "shading/compiler/lowering/lowering.h"

namespace celrast::compiler {
namespace {

constexpr std::size_t kMostNodes = 500'000;
constexpr std::size_t kMostWork = 50'000'000;
constexpr int kDeepestCall = 128;

}  // namespace

Lowering::Lowering(const Module& module, const Bindings& bindings, bool traced, const std::set<Id>& arrays,
                   std::size_t& work)
    : module_(module),
      bindings_(bindings),
      traced_(traced),
      arrays_(arrays),
      work_(work),
      items_(module.bound),
      contents_(1) {
  out_.first_reads.resize(module.uniforms.size());
  for (std::size_t i = 0; i < module.uniforms.size(); ++i) {
    uniforms_in_.emplace(module.uniforms[i].variable, i);
  }
}

void Lowering::spend(std::size_t steps) {
  // The probe's own nodes must not tip a shader over the limit.
  const std::size_t allowance = traced_ ? 4 : 1;
  work_ += steps;
  if (work_ > kMostWork * allowance || graph_.nodes().size() > kMostNodes * allowance) {
    module_.fail(graph_.place, "the shader is too large: with its calls inlined, it passes the limit of " +
                                   std::to_string(kMostNodes) + " operations, or copies too many long arrays");
  }
}

void Lowering::refuse(const std::string& what) const { module_.fail(graph_.place, what + " is not supported"); }

Lowered Lowering::run() {
  spend(16 * std::size_t{module_.bound});
  demoted_slot_ = add_slot(keep({kZero}));
  for (const Statement& statement : module_.globals) {
    // What is not supported is refused where it is used, since only a function's statements have lines.
    if (const std::string& refusal = module_.type(statement.type).refusal; refusal.empty()) {
      run_statement(statement);
    } else {
      refusals_.emplace(statement.result, refusal);
    }
  }
  for (const auto& [id, function] : module_.functions) {
    if (id != module_.entry && !function.blocks.empty()) {
      written_by_calls_.insert(flow_of(id).written.begin(), flow_of(id).written.end());
    }
  }
  std::erase_if(written_by_calls_, [&](Id id) { return id >= items_.size() || items_[id].variable == 0; });
  call(module_.entry, {});
  graph_.guard = kAlways;
  out_.color = output_color();
  out_.kept = graph_(Op::kAndNot, mask_, contents_[state_[demoted_slot_]][0]);
  return std::move(out_);
}

const Flow& Lowering::flow_of(Id function) {
  return flows_.try_emplace(function, module_, module_.functions.at(function)).first->second;
}

Nodes Lowering::call(Id function, std::span<const Word> arguments) {
  if (std::ranges::count(active_functions_, function) != 0) {
    refuse("recursion");
  }
  if (++depth_ > kDeepestCall) {
    module_.fail(graph_.place, "calls and loops are nested deeper than the limit of " + std::to_string(kDeepestCall));
  }
  active_functions_.push_back(function);
  const std::vector<Id>& parameters = module_.functions.at(function).parameters;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    Item argument = item(arguments[i]);
    argument.is_merged = false;
    argument.parameter = module_.name(argument.variable) == "param" ? parameters.at(i) : 0;
    items_.at(parameters.at(i)) = std::move(argument);
  }
  const Edge before{mask_, state_};
  const int kills = kills_;
  const Place place = graph_.place;
  Activation activation{flow_of(function), {}, add_slot(0)};
  for (const Id id : activation.flow.merged_values) {
    items_.at(id) = {.slot = add_slot(0), .is_merged = true};
  }
  activation.waiting[0].push_back({mask_, state_});
  run_blocks(activation, Flow::kNoLoop);

  Nodes result;
  if (std::vector<Edge>& returns = activation.waiting[activation.flow.blocks.size()]; returns.empty()) {
    resume({kZero, before.state});
  } else {
    for (Edge& edge : returns) {
      edge.state.resize(activation.result_slot + 1);
    }
    Edge after = merge(std::move(returns));
    result = contents_[after.state.back()];
    after.state.pop_back();
    after.mask = kills == kills_ ? before.mask : after.mask;
    resume(std::move(after));
  }
  graph_.place = place;
  active_functions_.pop_back();
  --depth_;
  return result;
}

void Lowering::resume(Edge edge) {
  mask_ = graph_.guard = edge.mask;
  state_ = std::move(edge.state);
}

/// The blocks of a loop, or of the whole function.
void Lowering::run_blocks(Activation& activation, int loop) {
  const Flow& flow = activation.flow;
  const std::size_t count = loop == Flow::kNoLoop ? flow.blocks.size() : flow.loops[loop].blocks.size();
  spend(count);
  for (std::size_t i = 0; i < count; ++i) {
    const std::size_t block = loop == Flow::kNoLoop ? i : flow.loops[loop].blocks[i];
    const int inner = flow.loop_of[block];
    if (!activation.waiting.contains(block)) {
      continue;
    }
    if (inner == loop) {
      run_block(activation, block);
    } else if (flow.loops.at(inner).parent == loop && flow.loops[inner].blocks[0] == block) {
      run_loop(activation, inner);
    }
  }
}

void Lowering::run_block(Activation& activation, std::size_t index) {
  resume(merge(std::move(activation.waiting.extract(index).mapped())));
  const Block& block = *activation.flow.blocks[index];
  for (const Statement& statement : std::span(block.statements).first(block.statements.size() - 1)) {
    run_statement(statement);
    if (mask_ == kZero) {
      return;  // A call has discarded every lane.
    }
  }
  graph_.place = block.statements.back().place;
  branch(activation, block, block.statements.back());
}

void Lowering::branch(Activation& activation, const Block& block, const Statement& statement) {
  switch (statement.opcode) {
    case SpvOpBranch:
      take_edge(activation, block, statement[0], mask_);
      break;
    case SpvOpBranchConditional: {
      const NodeId condition = words(statement[0]).at(0);
      take_edge(activation, block, statement[1], graph_.narrow(mask_, condition, true));
      take_edge(activation, block, statement[2], graph_.narrow(mask_, condition, false));
      break;
    }
    case SpvOpSwitch: {
      Nodes matches;
      for (std::size_t i = 2; i < statement.operands.size(); i += 2) {
        matches.push_back(graph_(Op::kIntEqual, words(statement[0]).at(0), graph_.constant(statement[i])));
      }
      NodeId rest = mask_;
      for (std::size_t i = 0; i < matches.size(); ++i) {
        take_edge(activation, block, statement[3 + 2 * i], graph_.narrow(rest, matches[i], true));
        rest = graph_.narrow(rest, matches[i], false);
      }
      take_edge(activation, block, statement[1], rest);
      break;
    }
    case SpvOpReturnValue:
      state_.at(activation.result_slot) = keep(words(statement[0]));
      [[fallthrough]];
    case SpvOpReturn:
      activation.waiting[activation.flow.blocks.size()].push_back({mask_, state_});
      break;
    case SpvOpKill:
    case SpvOpTerminateInvocation:
      out_.discard = statement.place;
      ++kills_;
      break;
    case SpvOpUnreachable:
      ++kills_;  // No lane should come here, and one that does goes no further.
      break;
    default:
      throw std::out_of_range("a block does not end in a branch");
  }
}

void Lowering::take_edge(Activation& activation, const Block& from, Id label, NodeId mask) {
  if (mask == kZero) {
    return;
  }
  spend(state_.size());
  const std::size_t target = activation.flow.index_of.at(label);
  Edge edge{mask, state_};
  for (const Statement& phi : activation.flow.blocks[target]->statements) {
    if (phi.opcode != SpvOpPhi) {
      break;
    }
    spend(phi.operands.size());
    for (std::size_t i = 0; i < phi.operands.size(); i += 2) {
      if (phi[i + 1] == from.label) {
        edge.state.at(items_[phi.result].slot) = keep(words(phi[i]));
      }
    }
  }
  activation.waiting[target].push_back(std::move(edge));
}

Lowering::Edge Lowering::merge(std::vector<Edge> edges) {
  graph_.guard = kAlways;
  NodeId mask = kZero;
  for (std::size_t i = edges.size(); i-- > 0;) {
    mask = graph_(Op::kOr, mask, edges[i].mask);
  }
  graph_.guard = mask;
  State state = std::move(edges[0].state);
  for (const Edge& edge : std::span(edges).subspan(1)) {
    spend(state.size());
    for (std::size_t slot = 0; slot < state.size(); ++slot) {
      const std::uint32_t other = edge.state.at(slot);
      if (state[slot] == 0) {
        state[slot] = other;
      } else if (other != 0 && other != state[slot]) {
        Nodes merged = contents_[state[slot]];
        for (std::size_t i = 0; i < merged.size(); ++i) {
          merged[i] = graph_.select(edge.mask, contents_[other].at(i), merged[i]);
        }
        state[slot] = keep(std::move(merged));
      }
    }
  }
  return {mask, std::move(state)};
}

std::vector<std::size_t> Lowering::carried_slots(const Activation& activation, int loop) {
  const Flow::Loop& shape = activation.flow.loops[loop];
  std::set<std::size_t> slots{demoted_slot_};
  const auto add_variable = [&](Id pointer) {
    if (pointer < items_.size() && items_[pointer].variable != 0) {
      slots.insert(items_[items_[pointer].variable].slot);
    }
  };
  std::ranges::for_each(shape.written, add_variable);
  if (shape.calls) {
    std::ranges::for_each(written_by_calls_, add_variable);
  }
  for (const Statement& statement : activation.flow.blocks[shape.blocks[0]]->statements) {
    if (statement.opcode == SpvOpPhi) {
      slots.insert(items_[statement.result].slot);
    }
  }
  spend(shape.written.size() + written_by_calls_.size());
  return {slots.begin(), slots.lower_bound(state_.size())};
}

/// The body runs for all lanes until the last has left, and a lane that has left goes on computing nonsense. What it
/// held as it left is set aside in carries of its own.
void Lowering::run_loop(Activation& activation, int loop) {
  const std::size_t header = activation.flow.loops[loop].blocks[0];
  resume(merge(std::move(activation.waiting.extract(header).mapped())));
  const NodeId entered = mask_;
  const int kills = kills_;
  ++depth_;
  graph_.place = activation.flow.blocks[header]->statements.back().place;
  const NodeId start = graph_.begin_loop();
  const NodeId busy = graph_.add_mask_carry(entered);
  const std::vector<std::size_t> slots = carried_slots(activation, loop);
  for (const std::size_t slot : slots) {
    if (state_[slot] != 0) {
      Nodes carries = contents_[state_[slot]];
      for (NodeId& word : carries) {
        word = graph_.add_carry(word);
      }
      state_[slot] = keep(std::move(carries));
    }
  }
  const State first = state_;
  auto outside = std::exchange(activation.waiting, {{header, {{busy, first}}}});
  run_blocks(activation, loop);

  auto inside = std::exchange(activation.waiting, std::move(outside));
  auto back_edges = inside.extract(header);
  const Edge again = back_edges ? merge(std::move(back_edges.mapped())) : Edge{kZero, first};
  graph_.set_next(busy, again.mask);
  for (const std::size_t slot : slots) {
    for (std::size_t i = 0; i < contents_[first[slot]].size(); ++i) {
      graph_.set_next(contents_[first[slot]][i], contents_[again.state.at(slot)].at(i));
    }
  }
  for (auto& [target, edges] : inside) {
    Edge exit = leave_loop(merge(std::move(edges)), start);
    exit.mask = inside.size() == 1 && kills == kills_ ? entered : exit.mask;
    activation.waiting[target].push_back(std::move(exit));
  }
  graph_.end_loop(busy);
  --depth_;
}

/// The lanes that take an exit in this iteration, to all that have taken it in any iteration.
Lowering::Edge Lowering::leave_loop(Edge exit, NodeId loop) {
  graph_.guard = kAlways;
  std::map<NodeId, NodeId> set_aside;
  for (std::uint32_t& contents : exit.state) {
    Nodes held = contents_[contents];
    spend(held.size());
    for (NodeId& word : held) {
      if (word > loop && graph_.nodes()[word].loop != kZero) {
        const auto [entry, added] = set_aside.try_emplace(word);
        if (added) {
          entry->second = graph_.add_carry(kZero);
          graph_.set_next(entry->second, graph_.select(exit.mask, word, entry->second));
        }
        word = entry->second;
      }
    }
    contents = held == contents_[contents] ? contents : keep(std::move(held));
  }
  const NodeId left = graph_.add_carry(kZero);
  graph_.set_next(left, graph_(Op::kOr, left, exit.mask));
  return {left, std::move(exit.state)};
}

Lowered lower(const Module& module, const Bindings& bindings, bool traced) {
  std::set<Id> arrays;
  for (std::size_t work = 0;;) {
    try {
      return Lowering(module, bindings, traced, arrays, work).run();
    } catch (const NeedsArray& need) {
      arrays.insert(need.variable);
    } catch (const std::out_of_range&) {
      module.fail({}, "invalid SPIR-V: an instruction does not fit its operands");
    }
  }
}

}  // namespace celrast::compiler
