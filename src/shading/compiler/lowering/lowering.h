// The state of lower(), which works by running the module on nodes in place of numbers. lowering.cpp follows the
// control flow, lower_statements.cpp computes values, lower_variables.cpp keeps the variables, and lower_traces.cpp
// shows them to the probe.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "shading/compiler/lowering/flow.h"
#include "shading/compiler/lowering/lower.h"

namespace celrast::compiler {

/// Thrown to start again with a variable kept in the interpreter's arrays.
struct NeedsArray {
  Id variable;
};

class Lowering {
 public:
  /// `arrays` are the variables to keep in the interpreter's arrays. `work` counts the steps of all attempts.
  Lowering(const Module& module, const Bindings& bindings, bool traced, const std::set<Id>& arrays, std::size_t& work);

  Lowered run();

 private:
  static constexpr std::size_t kNoSlot = ~std::size_t{0};

  /// What an id stands for: a value, or a pointer to part of a variable.
  struct Item {
    /// A step of a pointer by an index that is not constant.
    struct Stride {
      std::uint32_t words;
      std::uint32_t count;
    };

    Id type = 0;
    Nodes words;  ///< For a pointer, the index of each stride.
    Id variable = 0;
    Id parameter = 0;  ///< If the pointer came through one, which is then what the source calls it.
    std::uint32_t offset = 0;
    std::vector<Stride> strides;
    std::size_t slot = kNoSlot;  ///< Of the State, if it is a variable or one of Flow::merged_values.
    bool is_merged = false;
  };

  /// What each variable holds: for each slot, a place in `contents_`, or 0 for nothing. Copies are cheap.
  using State = std::vector<std::uint32_t>;

  /// Some lanes on their way to a block.
  struct Edge {
    NodeId mask = kZero;
    State state;
  };

  /// A call that is being inlined.
  struct Activation {
    const Flow& flow;
    std::map<std::size_t, std::vector<Edge>> waiting;  ///< By block. The one after the last stands for returning.
    std::size_t result_slot;
  };

  // Control flow.
  const Flow& flow_of(Id function);
  Nodes call(Id function, std::span<const Word> arguments);
  void run_blocks(Activation& activation, int loop);
  void run_block(Activation& activation, std::size_t index);
  void branch(Activation& activation, const Block& block, const Statement& statement);
  void take_edge(Activation& activation, const Block& from, Id label, NodeId mask);
  void run_loop(Activation& activation, int loop);
  std::vector<std::size_t> carried_slots(const Activation& activation, int loop);
  Edge leave_loop(Edge exit, NodeId loop);
  Edge merge(std::vector<Edge> edges);
  void resume(Edge edge);

  // Values.
  void run_statement(const Statement& statement);
  Nodes compute(const Statement& statement);
  Nodes compute_constant(const Statement& statement);
  Nodes rearrange(const Statement& statement);
  Nodes bitcast(const Item& value, const Type& to);
  Nodes call_extension(const Statement& statement);
  Nodes look_up(const Statement& statement);
  const Item& item(Id id);
  const Nodes& words(Id id) { return item(id).words; }
  void define(Id id, Item value);
  /// Moves into a member or element, and adds its place to `offset`.
  Id step_into(Id type, std::uint32_t index, std::uint32_t& offset) const;

  // Variables.
  /// Adds an entry to `contents_`, and returns its place.
  std::uint32_t keep(Nodes words);
  std::size_t add_slot(std::uint32_t contents);
  void declare(const Statement& variable);
  Nodes built_in(const Statement& variable, Word which);
  void fill_uniforms(Id variable, Nodes& words);
  NodeId supplied_word(const Supplied& supplied, const Uniform& uniform, std::uint32_t index);
  Item point_into(const Statement& chain);
  NodeId address_of(const Item& pointer, std::uint32_t base);
  std::vector<std::uint32_t> reachable_offsets(const Item& pointer);
  Nodes load(const Item& pointer);
  void store(const Item& pointer, const Nodes& value);
  void take_default(std::string_view name, const Nodes& value);
  Nodes output_color();

  // For the probe.
  void trace_printf(const Statement& statement);
  void trace_store(const Item& pointer, const Nodes& value);
  void trace(TraceSite site, const Nodes& value);
  void list_scalars(Id type, std::vector<Scalar>& scalars) const;

  /// Throws Error once the shader has proved too large.
  void spend(std::size_t steps);
  [[noreturn]] void refuse(const std::string& what) const;

  const Module& module_;
  const Bindings& bindings_;
  bool traced_;
  const std::set<Id>& arrays_;
  std::size_t& work_;

  Lowered out_;
  Graph& graph_ = out_.graph;
  std::vector<Item> items_;  ///< By id. No function is active twice at once, so one table serves all calls.
  std::deque<Nodes> contents_;
  State state_;
  NodeId mask_ = kAlways;  ///< The lanes that have come to the present statement.
  std::vector<Id> active_functions_;
  int depth_ = 0;  ///< Of the calls and loops that are open.
  int kills_ = 0;  ///< Discards lowered so far. If a call or a loop adds none, all lanes that enter it come out.
  std::size_t demoted_slot_ = 0;  ///< A mask of the lanes that run on only as helpers.
  std::map<Id, Flow> flows_;
  std::set<Id> written_by_calls_;
  std::map<Id, std::string> refusals_;  ///< Variables that it is an error to use.
  std::map<Id, std::uint32_t> array_starts_;
  std::map<Nodes, std::uint32_t> table_starts_;
  std::multimap<Id, std::size_t> uniforms_in_;  ///< By variable.
};

}  // namespace celrast::compiler
