// The statements within a block.
#include <spirv-tools/libspirv.h>
#include <spirv/unified1/GLSL.std.450.h>

#include <stdexcept>

#include "base/text.h"
#include "shading/compiler/ir/spirv.h"
#include "shading/compiler/lowering/arithmetic.h"
#include "shading/compiler/lowering/lowering.h"
#include "shading/compiler/lowering/textures.h"

namespace celrast::compiler {
namespace {

std::string instruction_name(std::uint32_t opcode) {
  const std::string name = "Op" + std::string(spvOpcodeString(opcode));
  const bool gathers = opcode == SpvOpImageGather || opcode == SpvOpImageQueryLod;
  return gathers ? (opcode == SpvOpImageGather ? "textureGather" : "textureQueryLod") : "the instruction " + name;
}

bool is_vertical_derivative(std::uint32_t opcode) {
  return opcode == SpvOpDPdy || opcode == SpvOpDPdyFine || opcode == SpvOpDPdyCoarse;
}

Nodes part_of(const Nodes& whole, std::size_t offset, std::size_t count) {
  Nodes part(count);
  for (std::size_t i = 0; i < count; ++i) {
    part[i] = whole.at(offset + i);
  }
  return part;
}

}  // namespace

const Lowering::Item& Lowering::item(Id id) {
  Item& found = items_.at(id);
  if (found.type == 0) {
    const std::string_view name = module_.name(id);
    refuse(refusals_.at(id) + (name.empty() || name == refusals_.at(id) ? "" : " (" + quote(name) + ")"));
  }
  if (found.is_merged) {
    found.words = contents_[state_.at(found.slot)];
  }
  spend(found.words.size());
  return found;
}

void Lowering::define(Id id, Item value) {
  const Item& old = items_.at(id);
  value.is_merged = old.is_merged;
  if (old.is_merged) {
    value.slot = old.slot;
    state_.at(old.slot) = keep(value.words);
  }
  items_[id] = std::move(value);
}

Id Lowering::step_into(Id type, std::uint32_t index, std::uint32_t& offset) const {
  const Type& whole = module_.type(type);
  if (whole.kind == Type::Kind::kStruct) {
    offset += whole.offsets.at(index);
    return whole.members[index];
  }
  if (index >= whole.count) {
    throw std::out_of_range("an index is out of range");
  }
  offset += index * module_.type(whole.element).words;
  return whole.element;
}

void Lowering::run_statement(const Statement& statement) {
  graph_.place = statement.place;
  spend(16);
  if (statement.type != 0 && !module_.type(statement.type).refusal.empty()) {
    if (statement.opcode != SpvOpVariable) {
      if (statement.opcode == SpvOpLoad || statement.opcode == SpvOpAccessChain) {
        item(statement[0]);  // This names the variable.
      }
      refuse(module_.type(statement.type).refusal);
    }
    refusals_.emplace(statement.result, module_.type(statement.type).refusal);
    return;
  }
  switch (statement.opcode) {
    case SpvOpNop:
    case SpvOpLoopMerge:
    case SpvOpSelectionMerge:
      break;
    case SpvOpPhi:
      items_[statement.result].type = statement.type;  // The edges have set its value.
      break;
    case SpvOpVariable:
      declare(statement);
      break;
    case SpvOpAccessChain:
    case SpvOpInBoundsAccessChain:
      define(statement.result, point_into(statement));
      break;
    case SpvOpCopyObject:
      define(statement.result, item(statement[0]));
      break;
    case SpvOpStore:
      store(item(statement[0]), words(statement[1]));
      break;
    case SpvOpCopyMemory:
      store(item(statement[0]), load(item(statement[1])));
      break;
    case SpvOpDemoteToHelperInvocation:
      out_.discard = statement.place;
      state_[demoted_slot_] = keep({kTrue});
      break;
    default: {
      if (statement.type == 0) {
        refuse(instruction_name(statement.opcode));
      }
      Nodes result = compute(statement);
      result.resize(module_.type(statement.type).words);
      spend(result.size());
      define(statement.result, {.type = statement.type, .words = std::move(result)});
    }
  }
}

Nodes Lowering::compute(const Statement& statement) {
  const Type& type = module_.type(statement.type);
  switch (statement.opcode) {
    case SpvOpUndef:
    case SpvOpConstantNull:
    case SpvOpConstantFalse:
    case SpvOpSpecConstantFalse:
      return {};
    case SpvOpConstantTrue:
    case SpvOpSpecConstantTrue:
      return {kTrue};
    case SpvOpConstant:
    case SpvOpSpecConstant:
      return {graph_.constant(type.scalar == Scalar::kFloat && is_nan(statement[0]) ? kNan : statement[0])};
    case SpvOpSpecConstantOp:
      return compute_constant(statement);
    case SpvOpLoad:
      return load(item(statement[0]));
    case SpvOpFunctionCall:
      return call(statement[0], statement.from(1));
    case SpvOpExtInst:
      return call_extension(statement);
    case SpvOpBitcast:
      return bitcast(item(statement[0]), type);
    case SpvOpCopyLogical:
    case SpvOpSampledImage:
    case SpvOpImage:
      return words(statement[0]);
    case SpvOpConstantComposite:
    case SpvOpSpecConstantComposite:
    case SpvOpCompositeConstruct:
    case SpvOpCompositeExtract:
    case SpvOpCompositeInsert:
    case SpvOpVectorShuffle:
    case SpvOpVectorExtractDynamic:
    case SpvOpVectorInsertDynamic:
      return rearrange(statement);
    default:
      break;
  }
  if (statement.opcode >= SpvOpImageSampleImplicitLod && statement.opcode <= SpvOpImageQuerySamples) {
    return look_up(statement);
  }
  const std::size_t rows = type.kind == Type::Kind::kMatrix ? type.words / type.count : type.words;
  Call operation{graph_, {}, type.words, std::max<std::size_t>(rows, 1)};
  if (statement.opcode > SpvOpFwidthCoarse || type.kind == Type::Kind::kPointer) {
    refuse(instruction_name(statement.opcode));
  }
  for (const Id operand : statement.operands) {
    operation.arguments.push_back(words(operand));
  }
  // glslang writes HLSL's %, which keeps the sign of the left side, as GLSL's mod().
  const std::uint32_t opcode = module_.is_hlsl && statement.opcode == SpvOpFMod ? Word{SpvOpFRem} : statement.opcode;
  std::optional<Nodes> result = lower_operator(opcode, operation);
  if (!result) {
    refuse(instruction_name(opcode));
  }
  if (is_vertical_derivative(opcode) && !module_.rows_from_top) {
    for (NodeId& word : *result) {
      word = graph_(Op::kSubtract, kZero, word);
    }
  }
  return *std::move(result);
}

Nodes Lowering::compute_constant(const Statement& statement) {
  Statement inner = statement;
  inner.opcode = statement[0];
  inner.operands = statement.from(1);
  if (inner.opcode == SpvOpSpecConstantOp || inner.opcode == SpvOpFunctionCall) {
    throw std::out_of_range("this is no constant");
  }
  return compute(inner);
}

Nodes Lowering::rearrange(const Statement& statement) {
  const std::size_t size = module_.type(statement.type).words;
  const auto offset_of = [&](Id whole, std::span<const Word> indices) {
    std::uint32_t offset = 0;
    for (Id type = item(whole).type; const Word index : indices) {
      type = step_into(type, index, offset);
    }
    return offset;
  };
  Nodes result;
  const auto append = [&](Id id) {
    const Nodes& more = words(id);
    result.insert(result.end(), more.begin(), more.end());
  };
  switch (statement.opcode) {
    case SpvOpCompositeExtract:
      return part_of(words(statement[0]), offset_of(statement[0], statement.from(1)), size);
    case SpvOpCompositeInsert:
      append(statement[1]);
      for (std::size_t at = offset_of(statement[1], statement.from(2)); const NodeId word : words(statement[0])) {
        result.at(at++) = word;
      }
      return result;
    case SpvOpVectorShuffle: {
      append(statement[0]);
      append(statement[1]);
      Nodes chosen;
      for (const Word index : statement.from(2)) {
        chosen.push_back(index < result.size() ? result[index] : kZero);
      }
      return chosen;
    }
    case SpvOpVectorExtractDynamic:
    case SpvOpVectorInsertDynamic: {
      append(statement[0]);
      const bool inserts = statement.opcode == SpvOpVectorInsertDynamic;
      const NodeId index = graph_(Op::kIntMin, graph_(Op::kIntMax, words(statement[inserts ? 2 : 1]).at(0), kZero),
                                  graph_.integer(static_cast<int>(result.size()) - 1));
      for (std::uint32_t i = 0; i < result.size(); ++i) {
        NodeId& target = result[inserts ? i : 0];
        target = graph_.select(graph_(Op::kIntEqual, index, graph_.constant(i)),
                               inserts ? words(statement[1]).at(0) : result[i], target);
      }
      return result;
    }
    default:
      for (const Id part : statement.operands) {
        append(part);
      }
      return result;
  }
}

Nodes Lowering::bitcast(const Item& value, const Type& to) {
  Nodes bits = value.words;
  if (module_.type(value.type).scalar == Scalar::kFloat && to.scalar != Scalar::kFloat) {
    for (NodeId& word : bits) {
      word = graph_.select(graph_(Op::kEqual, word, word), word, graph_.constant(kNan));
    }
  }
  return bits;
}

Nodes Lowering::call_extension(const Statement& statement) {
  const std::string& set = module_.strings.at(statement[0]);
  const Word function = statement[1];
  if (set == "NonSemantic.DebugPrintf" && traced_) {
    trace_printf(statement);
  }
  if (set.starts_with("NonSemantic.")) {
    return {};
  }
  if (set != "GLSL.std.450") {
    refuse("the instruction set " + quote(set));
  }
  if (function >= GLSLstd450InterpolateAtCentroid && function <= GLSLstd450InterpolateAtOffset) {
    refuse("interpolateAtCentroid, interpolateAtSample or interpolateAtOffset");
  }
  Call operation{graph_, {}, module_.type(statement.type).words, 1};
  for (const Id argument : statement.from(2)) {
    operation.arguments.push_back(words(argument));
  }
  const std::optional<Nodes> result = lower_function(function, operation);
  if (!result) {
    refuse("the function " + std::to_string(function) + " of GLSL.std.450");
  }
  if (function == GLSLstd450Modf || function == GLSLstd450Frexp) {
    store(item(statement[3]), part_of(*result, operation.size, operation.size));
  }
  return *result;
}

Nodes Lowering::look_up(const Statement& statement) {
  const Item sampler = item(statement[0]);
  Lookup lookup{.cube = module_.type(sampler.type).scalar == Scalar::kSamplerCube, .rows_from_top = module_.is_hlsl};
  switch (statement.opcode) {
    case SpvOpImageQueryLevels:
      lookup.kind = Lookup::Kind::kLevels;
      break;
    case SpvOpImageQuerySizeLod:
      lookup.level = words(statement[1]);
      [[fallthrough]];
    case SpvOpImageQuerySize:
      lookup.kind = Lookup::Kind::kSize;
      break;
    case SpvOpImageFetch:
      lookup.kind = Lookup::Kind::kFetch;
      [[fallthrough]];
    case SpvOpImageSampleImplicitLod:
    case SpvOpImageSampleExplicitLod:
      lookup.coordinates = words(statement[1]);
      break;
    case SpvOpImageSampleProjImplicitLod:
    case SpvOpImageSampleProjExplicitLod:
      lookup.coordinates = words(statement[1]);
      for (NodeId& coordinate : lookup.coordinates) {
        coordinate = graph_(Op::kDivide, coordinate, words(statement[1]).at(2));
      }
      break;
    default:
      refuse(instruction_name(statement.opcode));
  }
  const Word given = !lookup.coordinates.empty() && statement.operands.size() > 2 ? statement[2] : 0;
  std::size_t next = 3;
  const auto take = [&](Word option, Nodes& into) {
    if ((given & option) != 0) {
      into = words(statement[next++]);
    }
  };
  take(SpvImageOperandsBiasMask, lookup.bias);
  take(SpvImageOperandsLodMask, lookup.level);
  take(SpvImageOperandsGradMask, lookup.across);
  take(SpvImageOperandsGradMask, lookup.down);
  take(SpvImageOperandsConstOffsetMask, lookup.offset);
  take(SpvImageOperandsOffsetMask, lookup.offset);
  if (given >= SpvImageOperandsConstOffsetsMask) {
    refuse("a lookup with a sample, a least level or several offsets");
  }
  spend(100 * (graph_.value_of(sampler.words.at(0)) ? 1 : 100) + bindings_.samplers.size());
  return lower_lookup(graph_, bindings_.samplers, sampler.words.at(0), lookup);
}

}  // namespace celrast::compiler
