// Variables. One is normally just a list of nodes, which a store replaces, and an index that is not constant selects
// among them. A long array that is indexed so becomes a table if it is constant, and otherwise gets registers of its
// own. Every index is clamped to its array.

#include <algorithm>
#include <stdexcept>

#include "shading/compiler/ir/spirv.h"
#include "shading/compiler/lowering/arithmetic.h"
#include "shading/compiler/lowering/lowering.h"

namespace celrast::compiler {
namespace {

/// Selecting among more places than this is slower than a gather.
constexpr std::size_t kMostSelected = 12;
constexpr std::size_t kMostTableWords = 16 * std::size_t{kMostWords};

}  // namespace

std::uint32_t Lowering::keep(Nodes words) {
  spend(words.size() + 8);
  contents_.push_back(std::move(words));
  return static_cast<std::uint32_t>(contents_.size() - 1);
}

std::size_t Lowering::add_slot(std::uint32_t contents) {
  state_.push_back(contents);
  return state_.size() - 1;
}

void Lowering::declare(const Statement& variable) {
  const Id id = variable.result;
  const std::uint32_t size = module_.type(module_.type(variable.type).element).words;
  Nodes first = variable.operands.size() > 1 ? words(variable[1]) : Nodes();
  if (const std::optional<Word> which = module_.decoration(id, SpvDecorationBuiltIn)) {
    first = built_in(variable, *which);
    if (first.empty()) {
      refusals_.emplace(id, module_.name(id).starts_with("gl_") ? module_.name(id) : "this built-in variable");
      return;
    }
  }
  first.resize(size);
  fill_uniforms(id, first);
  if (!arrays_.contains(id)) {
    items_[id] = {.type = variable.type, .variable = id, .slot = add_slot(keep(std::move(first)))};
    return;
  }
  if (array_starts_.try_emplace(id, out_.array_words).second && (out_.array_words += size) > kMostWords) {
    module_.fail(variable.place,
                 "the shader's arrays hold more than the limit of " + std::to_string(kMostWords) + " numbers");
  }
  items_[id] = {.type = variable.type, .variable = id};
  graph_(Op::kClear, graph_.constant(array_starts_[id]), graph_.constant(size));
  for (std::uint32_t i = 0; i < size; ++i) {
    if (first[i] != kZero) {
      graph_(Op::kStore, graph_.constant(array_starts_[id] + i), first[i], mask_);
    }
  }
}

/// Empty for one that is not supported.
Nodes Lowering::built_in(const Statement& variable, Word which) {
  if (variable[0] == SpvStorageClassInput && which == SpvBuiltInFrontFacing) {
    return {graph_(Op::kLess, kZero, graph_.varying(Varying::kSide, 0))};
  }
  if (variable[0] != SpvStorageClassInput || which != SpvBuiltInFragCoord) {
    return {};
  }
  const auto part = [&](int component) { return Real{&graph_, graph_.varying(Varying::kPixel, component)}; };
  const Real y = module_.rows_from_top ? part(1) : Real{&graph_, graph_.global(global::kResolution + 1)} - part(1);
  const float shift = module_.whole_pixel_centers ? 0.5F : 0.0F;
  return {(part(0) - shift).node, (y - shift).node, part(2).node, part(3).node};
}

void Lowering::fill_uniforms(Id variable, Nodes& words) {
  for (auto [entry, end] = uniforms_in_.equal_range(variable); entry != end; ++entry) {
    const Uniform& uniform = module_.uniforms[entry->second];
    const Binding& binding = bindings_.uniforms[entry->second];
    for (std::uint32_t i = 0; i < uniform.words; ++i) {
      NodeId& word = words.at(uniform.offset + i);
      if (!binding.words.empty()) {
        word = binding.words[i] ? graph_.constant(*binding.words[i]) : word;
      } else if (binding.supplied != nullptr) {
        word = supplied_word(*binding.supplied, uniform, i);
      } else if (uniform.is_input) {
        word = graph_.add(Op::kVarying, {}, kUnboundInput + static_cast<std::uint32_t>(entry->second));
      }
    }
  }
}

NodeId Lowering::supplied_word(const Supplied& supplied, const Uniform& uniform, std::uint32_t index) {
  using From = Supplied::From;
  const int i = static_cast<int>(index);
  const auto global = [&](int place) { return Real{&graph_, graph_.global(place)}; };
  const auto varying = [&](int component) {
    return Real{&graph_, graph_.add(Op::kVarying, {}, static_cast<std::uint32_t>(supplied.index + component))};
  };
  Real value{&graph_, i == 3 ? graph_.number(1) : kZero};
  if (supplied.from == From::kMatrix) {
    // The columns of SPIR-V are the rows of HLSL.
    const int outer = static_cast<int>(index / uniform.rows % 4);
    const int inner = static_cast<int>(index % uniform.rows % 4);
    value = global(supplied.index + (module_.is_hlsl ? 4 * inner + outer : 4 * outer + inner));
  } else if (i >= supplied.size) {
    // It is padding.
  } else if (supplied.from == From::kVarying) {
    value = varying(i);
  } else if (supplied.from == From::kGlobal) {
    value = global(supplied.index + i);
  } else if (supplied.from == From::kLightColor) {
    value = global(global::kLightColor + i) * varying(0);
  } else if (supplied.from == From::kPicturePlace) {
    const Real place{&graph_, graph_.varying(Varying::kPixel, i)};
    value = (i == 0 ? place : global(global::kResolution + 1) - place) / global(global::kResolution + i);
  } else {
    Nodes row;
    Nodes vector;
    for (int axis = 0; axis < 3; ++axis) {
      row.push_back(graph_.global(global::kViewMatrix + 4 * axis + i));
      const bool point = supplied.from == From::kViewPoint;
      vector.push_back((point ? varying(axis) - global(global::kCameraPosition + axis) : varying(axis)).node);
    }
    value = dot(graph_, row, vector);
  }
  if (uniform.scalar == Scalar::kBool) {
    return value.like(0) < abs(value);
  }
  return uniform.scalar == Scalar::kFloat ? value.node : graph_(Op::kToInt, value.node);
}

Lowering::Item Lowering::point_into(const Statement& chain) {
  Item pointer = item(chain[0]);
  Id type = module_.type(pointer.type).element;
  for (const Id operand : chain.from(1)) {
    const Type& whole = module_.type(type);
    NodeId index = words(operand).at(0);
    if (whole.kind != Type::Kind::kStruct) {
      index = graph_(Op::kIntMin, graph_(Op::kIntMax, index, kZero), graph_.constant(whole.count - 1));
    }
    if (const std::optional<Word> known = graph_.value_of(index)) {
      type = step_into(type, *known, pointer.offset);
    } else {
      type = whole.element;
      pointer.words.push_back(index);
      pointer.strides.push_back({module_.type(type).words, whole.count});
    }
  }
  if (module_.type(module_.type(chain.type).element).words != module_.type(type).words) {
    throw std::out_of_range("a pointer has the wrong type");
  }
  pointer.type = chain.type;
  return pointer;
}

NodeId Lowering::address_of(const Item& pointer, std::uint32_t base) {
  NodeId address = graph_.constant(base);
  for (std::size_t i = 0; i < pointer.strides.size(); ++i) {
    address = graph_(Op::kIntAdd, address,
                     graph_(Op::kIntMultiply, pointer.words.at(i), graph_.constant(pointer.strides[i].words)));
  }
  return address;
}

/// Each value that address_of(pointer, 0) can have.
std::vector<std::uint32_t> Lowering::reachable_offsets(const Item& pointer) {
  std::vector<std::uint32_t> offsets{0};
  for (const Item::Stride& stride : pointer.strides) {
    const std::size_t before = offsets.size();
    spend(before * stride.count);
    for (std::size_t i = before; i < before * stride.count; ++i) {
      offsets.push_back(offsets[i - before] + stride.words);
    }
  }
  return offsets;
}

Nodes Lowering::load(const Item& pointer) {
  Nodes value(module_.type(module_.type(pointer.type).element).words);
  const auto size = static_cast<std::uint32_t>(value.size());
  const std::vector<std::uint32_t> offsets = reachable_offsets(pointer);
  for (auto [entry, end] = uniforms_in_.equal_range(pointer.variable); entry != end; ++entry) {
    const Uniform& uniform = module_.uniforms[entry->second];
    spend(1);
    if (uniform.offset < pointer.offset + offsets.back() + size && pointer.offset < uniform.offset + uniform.words) {
      std::optional<Place>& first = out_.first_reads[entry->second];
      first = first.value_or(graph_.place);
    }
  }
  if (arrays_.contains(pointer.variable)) {
    for (std::uint32_t i = 0; i < size; ++i) {
      value[i] = graph_(Op::kLoad, address_of(pointer, array_starts_.at(pointer.variable) + pointer.offset + i));
    }
    return value;
  }
  const Nodes& held = contents_[state_.at(items_[pointer.variable].slot)];
  if (offsets.size() > kMostSelected) {
    spend(held.size());
    if (!std::ranges::all_of(held, [&](NodeId word) { return graph_.value_of(word).has_value(); }) ||
        out_.table.size() > kMostTableWords) {
      throw NeedsArray{pointer.variable};
    }
    const auto [start, added] = table_starts_.try_emplace(held, out_.table.size());
    for (std::size_t i = 0; added && i < held.size(); ++i) {
      out_.table.push_back(graph_.nodes()[held[i]].immediate);
    }
    for (std::uint32_t i = 0; i < size; ++i) {
      value[i] = graph_.add(Op::kGather, {address_of(pointer, start->second + pointer.offset + i)},
                            static_cast<std::uint32_t>(Table::kConstants));
    }
    return value;
  }
  const NodeId address = address_of(pointer, 0);
  for (const std::uint32_t offset : offsets) {
    const NodeId here = offset == 0 ? kTrue : graph_(Op::kIntEqual, address, graph_.constant(offset));
    for (std::uint32_t i = 0; i < size; ++i) {
      value[i] = graph_.select(here, held.at(pointer.offset + offset + i), value[i]);
    }
  }
  return value;
}

void Lowering::store(const Item& pointer, const Nodes& value) {
  if (arrays_.contains(pointer.variable)) {
    for (std::uint32_t i = 0; i < value.size(); ++i) {
      graph_(Op::kStore, address_of(pointer, array_starts_.at(pointer.variable) + pointer.offset + i), value[i], mask_);
    }
  } else {
    const std::vector<std::uint32_t> offsets = reachable_offsets(pointer);
    std::uint32_t& contents = state_.at(items_[pointer.variable].slot);
    if (offsets.size() > kMostSelected) {
      throw NeedsArray{pointer.variable};
    }
    Nodes held = contents_[contents];
    const NodeId address = address_of(pointer, 0);
    for (const std::uint32_t offset : offsets) {
      const NodeId here = graph_(Op::kIntEqual, address, graph_.constant(offset));
      for (std::size_t i = 0; i < value.size(); ++i) {
        NodeId& word = held.at(pointer.offset + offset + i);
        word = graph_.select(here, value[i], word);
      }
    }
    contents = keep(std::move(held));
  }
  if (const std::string_view name = module_.name(pointer.variable); name.starts_with(kDefaultPrefix)) {
    take_default(name.substr(kDefaultPrefix.size()), value);
  } else if (traced_) {
    trace_store(pointer, value);
  }
}

/// Gives an HLSL uniform its initialiser (hlsl_defaults.h), wherever the scene gives it no value.
void Lowering::take_default(std::string_view name, const Nodes& value) {
  spend(module_.uniforms.size());
  for (std::size_t index = 0; index < module_.uniforms.size(); ++index) {
    const Uniform& uniform = module_.uniforms[index];
    const Binding& binding = bindings_.uniforms[index];
    if (uniform.name != name || binding.supplied != nullptr) {
      continue;
    }
    Nodes merged = value;
    for (std::size_t i = 0; i < binding.words.size(); ++i) {
      if (const std::optional<Word>& given = binding.words[i]) {
        merged.at(i) = graph_.constant(*given);
      }
    }
    store({.variable = uniform.variable, .offset = uniform.offset}, merged);
  }
}

/// The variable in which celrast's own main() leaves the colour, or else the output with the lowest location.
Nodes Lowering::output_color() {
  const Item* output = nullptr;
  Word lowest = 0;
  for (const Statement& variable : module_.globals) {
    if (variable.opcode != SpvOpVariable || items_[variable.result].variable == 0) {
      continue;
    }
    if (module_.name(variable.result) == "celrast_result") {
      output = &items_[variable.result];
      break;
    }
    const Word location = module_.decoration(variable.result, SpvDecorationLocation).value_or(0);
    if (variable[0] == SpvStorageClassOutput && (output == nullptr || location < lowest)) {
      output = &items_[variable.result];
      lowest = location;
    }
  }
  if (output == nullptr) {
    return {kZero, kZero, kZero, kZero};
  }
  if (module_.type(module_.type(output->type).element).scalar != Scalar::kFloat) {
    graph_.place = {};
    refuse("an output of integers");
  }
  Nodes color = load(*output);
  color.resize(std::max<std::size_t>(color.size(), 3), kZero);
  color.resize(4, graph_.number(1));
  return color;
}

}  // namespace celrast::compiler
