// What a shader that is lowered for the probe shows to it: each store to a named variable, and each printf.
#include <algorithm>

#include "shading/compiler/lowering/lowering.h"

namespace celrast::compiler {
namespace {

/// A longer variable is shown to the probe only by the parts that are stored.
constexpr std::size_t kMostTracedWords = 16;

}  // namespace

void Lowering::list_scalars(Id type, std::vector<Scalar>& scalars) const {
  const Type& whole = module_.type(type);
  if (whole.kind == Type::Kind::kScalar) {
    scalars.push_back(whole.scalar);
  }
  for (std::uint32_t i = 0; i < whole.count; ++i) {
    list_scalars(whole.element, scalars);
  }
  for (const Id member : whole.members) {
    list_scalars(member, scalars);
  }
}

void Lowering::trace_store(const Item& pointer, const Nodes& value) {
  const std::string_view name = module_.name(pointer.parameter != 0 ? pointer.parameter : pointer.variable);
  // glslang makes variables of its own for arguments and for the values of expressions.
  if (name.empty() || name == "param" || name == "indexable" || name.find_first_of("@$") != std::string_view::npos ||
      is_internal_name(name) || is_internal_name(module_.files[graph_.place.file]) || pointer.type == 0) {
    return;
  }
  TraceSite site{.place = graph_.place, .text = std::string(name)};
  Item shown{.type = items_[pointer.variable].type, .variable = pointer.variable};
  // Members and items are named down to the first vector, matrix or short array, which is shown whole.
  Id type = module_.type(shown.type).element;
  const auto is_shown_whole = [&](const Type& part) {
    return part.words <= value.size() || (part.words <= kMostTracedWords && part.kind != Type::Kind::kStruct);
  };
  while (!is_shown_whole(module_.type(type)) && pointer.strides.empty()) {
    const Type& whole = module_.type(type);
    const std::uint32_t within = pointer.offset - shown.offset;
    const bool structure = whole.kind == Type::Kind::kStruct;
    const auto index = static_cast<std::uint32_t>(structure ? std::ranges::upper_bound(whole.offsets, within) -
                                                                  whole.offsets.begin() - 1
                                                            : within / (whole.words / whole.count));
    site.text += structure ? "." + module_.member_name(type, index) : "[" + std::to_string(index) + "]";
    type = step_into(type, index, shown.offset);
  }
  if (!is_shown_whole(module_.type(type)) || arrays_.contains(pointer.variable)) {
    site.text += pointer.strides.empty() ? "" : "[...]";
    list_scalars(module_.type(pointer.type).element, site.words);
    trace(std::move(site), value);
    return;
  }
  list_scalars(type, site.words);
  const Nodes& held = contents_[state_[items_[pointer.variable].slot]];
  const auto first = held.begin() + shown.offset;
  trace(std::move(site), {first, first + module_.type(type).words});
}

void Lowering::trace(TraceSite site, const Nodes& value) {
  site.words.resize(std::min({site.words.size(), value.size(), 4 * kMostTracedWords}));
  for (std::size_t i = 0; i < site.words.size(); ++i) {
    graph_.add(Op::kTrace, {value[i], mask_}, static_cast<std::uint32_t>(out_.sites.size()));
  }
  out_.sites.push_back(std::move(site));
}

void Lowering::trace_printf(const Statement& statement) {
  TraceSite site{.place = statement.place, .text = module_.strings.at(statement[2]), .prints = true};
  Nodes values;
  for (const Id argument : statement.from(3)) {
    list_scalars(item(argument).type, site.words);
    values.insert(values.end(), items_[argument].words.begin(), items_[argument].words.end());
  }
  if (values.empty()) {  // A word must show which lanes came here.
    site.words.push_back(Scalar::kBool);
    values.push_back(kTrue);
  }
  trace(std::move(site), values);
}

}  // namespace celrast::compiler
