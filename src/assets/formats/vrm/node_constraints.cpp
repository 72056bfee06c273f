#include "assets/formats/vrm/node_constraints.h"

#include <map>

#include "assets/formats/gltf/container/errors.h"
#include "assets/model/assemble.h"
#include "base/text.h"

namespace celrast::vrm {
namespace {

/// By the constrained node.
using Constraints = std::map<std::size_t, Constraint>;

/// From "X" or "NegativeY", say.
std::optional<Double3> read_axis(const std::string& name) {
  const double sign = name.starts_with("Negative") ? -1 : 1;
  const Double3 axis{name.ends_with('X') ? sign : 0, name.ends_with('Y') ? sign : 0, name.ends_with('Z') ? sign : 0};
  return axis == Double3{} ? std::nullopt : std::optional(axis);
}

Constraints read_constraints(Model& model, const Extensions& file) {
  constexpr std::array kKinds{"roll", "aim", "rotation"};  // In the order of Constraint::Kind.
  Constraints constraints;
  for (std::size_t index = 0; index < file.gltf.nodes.size(); ++index) {
    const Field all = file.gltf.nodes[index].extensions["VRMC_node_constraint"]["constraint"];
    const auto* name = std::ranges::find_if(kKinds, [&](const char* kind) { return static_cast<bool>(all[kind]); });
    if (name == kKinds.end()) {
      continue;
    }
    const Field given = all[*name];
    const auto kind = static_cast<Constraint::Kind>(name - kKinds.begin());
    const std::optional<std::size_t> source = file.node(given["source"]);
    const std::optional<Double3> axis =
        kind == Constraint::Kind::kRotation ? Double3{} : read_axis(given[*name + std::string("Axis")].text());
    if (source && axis) {
      constraints[file.places[index]] = {kind, file.places[index], *source, *axis, given["weight"].number(1, 0, 1)};
    } else {
      warn(model, "left out the constraint of " + item("nodes", index) + ", which has no valid " +
                      (source ? "axis" : "source"));
    }
  }
  return constraints;
}

/// The constrained nodes whose rotations a constraint reads.
std::vector<std::size_t> inputs_of(const Model& model, const Constraints& constraints, const Constraint& constraint) {
  std::vector<std::size_t> inputs;
  if (constraint.kind != Constraint::Kind::kAim || constraint.source == constraint.node) {
    inputs.push_back(constraint.source);
  } else {
    // Aiming reads two positions, which every ancestor moves.
    for (const std::size_t end : {constraint.node, constraint.source}) {
      for (auto above = model.nodes[end].parent; above && *above != constraint.node;
           above = model.nodes[*above].parent) {
        inputs.push_back(*above);
      }
    }
    const auto back = constraints.find(constraint.source);
    if (back != constraints.end() && back->second.source == constraint.node) {
      inputs.push_back(constraint.source);  // The specification forbids this pair even though it could be solved.
    }
  }
  std::erase_if(inputs, [&](std::size_t node) { return !constraints.contains(node); });
  return inputs;
}

/// A constraint that is waiting for its inputs.
struct PendingConstraint {
  std::size_t node;
  std::vector<std::size_t> inputs;
};

[[noreturn]] void refuse_cycle(const Model& model, const Extensions& file, std::span<const PendingConstraint> cycle) {
  constexpr std::size_t kMostShown = 8;
  const auto name_of = [&](std::size_t node) {
    const std::string& name = model.nodes[node].name;
    return name.empty() ? item("nodes", std::ranges::find(file.places, node) - file.places.begin()) : quote(name);
  };
  std::string path;
  for (const PendingConstraint& pending : cycle.first(std::min(cycle.size(), kMostShown))) {
    path += name_of(pending.node) + " -> ";
  }
  fail(model, "the node constraints",
       "depend on each other in a cycle: " + path + (cycle.size() > kMostShown ? "... -> " : "") +
           name_of(cycle[0].node));
}

}  // namespace

void read_node_constraints(Model& model, const Extensions& file) {
  enum class Progress { kNew, kPending, kDone };
  const Constraints constraints = read_constraints(model, file);
  std::vector<Progress> progress(model.nodes.size(), Progress::kNew);
  std::vector<PendingConstraint> stack;
  const auto visit = [&](std::size_t node) {
    if (progress[node] == Progress::kPending) {
      refuse_cycle(model, file, {std::ranges::find(stack, node, &PendingConstraint::node), stack.end()});
    }
    if (progress[node] == Progress::kNew) {
      progress[node] = Progress::kPending;
      stack.push_back({node, inputs_of(model, constraints, constraints.at(node))});
    }
  };
  for (const auto& [first, ignored] : constraints) {
    for (visit(first); !stack.empty();) {
      PendingConstraint& top = stack.back();
      if (top.inputs.empty()) {
        progress[top.node] = Progress::kDone;
        model.avatar.constraints.push_back(constraints.at(top.node));
        stack.pop_back();
      } else {
        const std::size_t input = top.inputs.back();
        top.inputs.pop_back();
        visit(input);
      }
    }
  }
}

}  // namespace celrast::vrm
