// The order of a function's blocks, and its loops.
//
// The loops are the natural ones of the control-flow graph, and not those that the source wrote. So a branch that ends
// in `break` or `return` lies outside its loop, and runs once for all the lanes that took it in any iteration.
#pragma once

#include <unordered_map>
#include <vector>

#include "shading/compiler/ir/module.h"

namespace celrast::compiler {

struct Flow {
  static constexpr int kNoLoop = -1;

  struct Loop {
    int parent = kNoLoop;
    std::vector<std::size_t> blocks;  ///< In order, from its header; those of inner loops too.
    std::vector<Id> written;          ///< The variables and parameters that it may store to.
    bool calls = false;
  };

  /// Throws Error if a loop can be entered other than by its header.
  Flow(const Module& module, const Function& function);

  bool contains(int loop, std::size_t block) const;

  /// Those that can be reached, each after all that lead to it other than by a loop's back edge.
  std::vector<const Block*> blocks;
  std::unordered_map<Id, std::size_t> index_of;  ///< By label.
  std::vector<int> loop_of;                      ///< For each block, its innermost.
  std::vector<Loop> loops;
  /// Values that differ by the way that a lane came: the phis, and whatever a loop defines for use after it.
  std::vector<Id> merged_values;
  std::vector<Id> written;  ///< As for a loop.
};

}  // namespace celrast::compiler
