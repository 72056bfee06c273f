#include "shading/compiler/lowering/flow.h"

#include <algorithm>

#include "shading/compiler/ir/spirv.h"

namespace celrast::compiler {
namespace {

constexpr int kDeepestLoop = 64;

std::vector<Id> successors_of(const Block& block) {
  const Statement& branch = block.statements.at(block.statements.size() - 1);
  if (branch.opcode == SpvOpBranch) {
    return {branch[0]};
  }
  if (branch.opcode == SpvOpBranchConditional) {
    return {branch[1], branch[2]};
  }
  std::vector<Id> labels;
  for (std::size_t i = 1; branch.opcode == SpvOpSwitch && i < branch.operands.size(); i += 2) {
    labels.push_back(branch[i]);
  }
  return labels;
}

/// Reverse postorder. The last successor is visited first, which keeps the order of the source.
std::vector<const Block*> reachable_blocks(const Function& function) {
  std::unordered_map<Id, const Block*> unvisited;
  for (const Block& block : function.blocks) {
    unvisited.emplace(block.label, &block);
  }
  std::vector<const Block*> order;
  std::vector<std::pair<const Block*, std::vector<Id>>> path;
  const auto enter = [&](Id label) {
    if (const auto found = unvisited.find(label); found != unvisited.end()) {
      path.emplace_back(found->second, successors_of(*found->second));
      unvisited.erase(found);
    }
  };
  for (enter(function.blocks.at(0).label); !path.empty();) {
    if (std::vector<Id>& next = path.back().second; next.empty()) {
      order.push_back(path.back().first);
      path.pop_back();
    } else {
      const Id label = next.back();
      next.pop_back();
      enter(label);
    }
  }
  std::ranges::reverse(order);
  return order;
}

void find_loops(const Module& module, Flow& flow) {
  std::vector<std::vector<std::size_t>> predecessors(flow.blocks.size());
  for (std::size_t block = 0; block < flow.blocks.size(); ++block) {
    for (const Id label : successors_of(*flow.blocks[block])) {
      predecessors[flow.index_of.at(label)].push_back(block);
    }
  }
  std::vector<int> depths(flow.blocks.size());
  // Outer loops come first, so an inner one takes its blocks from them.
  for (std::size_t header = 0; header < flow.blocks.size(); ++header) {
    std::vector<std::size_t> waiting = predecessors[header];
    std::erase_if(waiting, [&](std::size_t block) { return block < header; });
    if (waiting.empty()) {
      continue;
    }
    const Place place = flow.blocks[header]->statements[0].place;
    if (depths[header] == kDeepestLoop) {
      module.fail(place, "loops are nested deeper than the limit of " + std::to_string(kDeepestLoop));
    }
    const int number = static_cast<int>(flow.loops.size());
    Flow::Loop loop{.parent = flow.loop_of[header], .blocks = {header}};
    flow.loop_of[header] = number;
    while (!waiting.empty()) {
      const std::size_t block = waiting.back();
      waiting.pop_back();
      if (block < header) {
        module.fail(place, "invalid SPIR-V: a loop can be entered in its middle");
      }
      if (flow.loop_of[block] != number) {
        flow.loop_of[block] = number;
        ++depths[block];
        loop.blocks.push_back(block);
        waiting.insert(waiting.end(), predecessors[block].begin(), predecessors[block].end());
      }
    }
    std::ranges::sort(loop.blocks);
    flow.loops.push_back(std::move(loop));
  }
}

void drop_repeats(std::vector<Id>& ids) {
  std::ranges::sort(ids);
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

/// It errs on the safe side: any operand is taken for an id, and any pointer that a call is given for written.
void find_uses(const Module& module, Flow& flow) {
  std::unordered_map<Id, Id> variable_of;
  std::unordered_map<Id, int> defining_loop;
  const auto variable = [&](Id pointer) { return variable_of.contains(pointer) ? variable_of.at(pointer) : pointer; };
  for (std::size_t block = 0; block < flow.blocks.size(); ++block) {
    const int innermost = flow.loop_of[block];
    for (const Statement& statement : flow.blocks[block]->statements) {
      const std::uint32_t opcode = statement.opcode;
      std::span<const Word> written;
      if (opcode == SpvOpPhi) {
        flow.merged_values.push_back(statement.result);
      } else if (opcode == SpvOpStore || opcode == SpvOpCopyMemory) {
        written = statement.operands.first(std::min<std::size_t>(statement.operands.size(), 1));
      } else if (opcode == SpvOpFunctionCall || opcode == SpvOpExtInst) {
        written = statement.from(opcode == SpvOpExtInst ? 3 : 1);
      } else if (statement.type != 0 && opcode != SpvOpVariable && opcode != SpvOpUndef &&
                 module.type(statement.type).kind == Type::Kind::kPointer) {
        variable_of[statement.result] = variable(statement[0]);
      }
      for (const Id pointer : written) {
        flow.written.push_back(variable(pointer));
      }
      for (int loop = innermost; loop != Flow::kNoLoop; loop = flow.loops[loop].parent) {
        flow.loops[loop].calls |= opcode == SpvOpFunctionCall;
        flow.loops[loop].written.insert(flow.loops[loop].written.end(),
                                        flow.written.end() - static_cast<std::ptrdiff_t>(written.size()),
                                        flow.written.end());
      }
      for (const Word operand : statement.operands) {
        const auto found = defining_loop.find(operand);
        if (found != defining_loop.end() && !flow.contains(found->second, block)) {
          flow.merged_values.push_back(operand);
        }
      }
      if (statement.result != 0 && innermost != Flow::kNoLoop) {
        defining_loop[statement.result] = innermost;
      }
    }
  }
  drop_repeats(flow.merged_values);
  drop_repeats(flow.written);
  for (Flow::Loop& loop : flow.loops) {
    drop_repeats(loop.written);
  }
}

}  // namespace

Flow::Flow(const Module& module, const Function& function)
    : blocks(reachable_blocks(function)), loop_of(blocks.size(), kNoLoop) {
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    index_of.emplace(blocks[block]->label, block);
  }
  find_loops(module, *this);
  find_uses(module, *this);
}

bool Flow::contains(int loop, std::size_t block) const { return std::ranges::binary_search(loops[loop].blocks, block); }

}  // namespace celrast::compiler
