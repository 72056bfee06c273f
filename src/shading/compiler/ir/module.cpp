#include "shading/compiler/ir/module.h"

#include <algorithm>
#include <stdexcept>

#include "base/text.h"
#include "celrast/error.h"
#include "shading/compiler/ir/spirv.h"

namespace celrast::compiler {
namespace {

constexpr Id kMostIds = 1 << 20;
/// An instruction has at most 65,535 words, and three come before the list.
constexpr std::uint32_t kLongestList = 65'532;
constexpr int kDeepestType = 64;
constexpr std::size_t kLongestName = 1024;

std::uint64_t pair_key(Id id, std::uint32_t other) { return std::uint64_t{id} << 32U | other; }

/// The operands of OpTypeImage, after the type of its channels.
std::string image_refusal(const Statement& image) {
  if (image[5] == 2) {
    return "an image that can be written";
  }
  if (image[1] != SpvDim2D && image[1] != SpvDimCube) {
    return image[1] == SpvDim3D   ? "a 3D texture"
           : image[1] == SpvDim1D ? "a 1D texture"
                                  : "a rectangle or buffer texture";
  }
  return image[2] == 1   ? "a shadow sampler"
         : image[3] != 0 ? "a texture array"
         : image[4] != 0 ? "a multisampled texture"
                         : "";
}

}  // namespace

Word Statement::operator[](std::size_t index) const {
  if (index >= operands.size()) {
    throw std::out_of_range("an instruction is too short");
  }
  return operands[index];
}

std::string Statement::text(std::size_t index) const {
  const std::string_view bytes(reinterpret_cast<const char*>(from(index).data()), from(index).size_bytes());
  return as_utf8(bytes.substr(0, bytes.find('\0')));
}

std::string Uniform::type_name() const {
  static constexpr std::array kScalars{"float", "int", "uint", "bool", "sampler2D", "samplerCube"};
  static constexpr std::array kVectors{"vec", "ivec", "uvec", "bvec", "", ""};
  const auto kind = static_cast<std::size_t>(scalar);
  std::string text = rows == 1 ? kScalars[kind] : columns == 1 ? kVectors[kind] : "mat";
  if (columns > 1 && columns != rows) {
    text += std::to_string(columns) + "x";
  }
  if (rows > 1) {
    text += std::to_string(rows);
  }
  for (const std::uint32_t length : lengths) {
    text.append("[").append(std::to_string(length)).append("]");
  }
  return text;
}

Module::Module(std::vector<Word> words, const std::string& file) : files{file}, words_(std::move(words)) {
  if (words_.size() < kHeaderWords || words_[0] != SpvMagicNumber) {
    fail({}, "this is not a SPIR-V module");
  }
  bound = words_[3];
  if (bound > kMostIds) {
    fail({}, "the shader is too large: it has more than " + std::to_string(kMostIds) + " ids");
  }
  try {
    read_statements();
    list_uniforms();
  } catch (const std::out_of_range&) {
    fail({}, "invalid SPIR-V: an instruction is cut short, or names something that is not defined");
  }
  if (!functions.contains(entry)) {
    fail({}, "the module has no fragment shader");
  }
}

void Module::fail(Place place, const std::string& message) const {
  throw Error(place_text(files, place) + ": " + message);
}

std::string_view Module::name(Id id) const {
  const auto found = names_.find(id);
  return found == names_.end() ? std::string_view() : found->second;
}

std::string Module::member_name(Id structure, std::uint32_t member) const {
  const auto found = member_names_.find(pair_key(structure, member));
  return found == member_names_.end() ? "member" + std::to_string(member) : found->second;
}

std::optional<Word> Module::decoration(Id id, std::uint32_t which) const {
  const auto found = decorations_.find(pair_key(id, which));
  return found == decorations_.end() ? std::nullopt : std::optional(found->second);
}

void Module::read_statements() {
  std::unordered_map<Id, std::uint32_t> file_numbers;
  Function* function = nullptr;
  Place place;
  for (std::span<const Word> rest = std::span(words_).subspan(kHeaderWords); !rest.empty();) {
    const std::size_t size = rest[0] >> SpvWordCountShift;
    Statement statement{.opcode = rest[0] & SpvOpCodeMask, .place = place};
    bool has_result = false;
    bool has_type = false;
    SpvHasResultAndType(static_cast<SpvOp>(statement.opcode), &has_result, &has_type);
    if (statement.opcode == SpvOpConstantComposite || statement.opcode == SpvOpCompositeConstruct) {
      // glslang writes a longer list all the same, with a word count that has overflowed.
      if (rest.size() > 1 && type(rest[1]).count > kLongestList) {
        fail(place, "a list of more than " + std::to_string(kLongestList) + " values is not supported");
      }
    }
    const std::size_t head = 1 + (has_type ? 1 : 0) + (has_result ? 1 : 0);
    if (size < head || size > rest.size() || (has_result && rest[head - 1] >= bound)) {
      throw std::out_of_range("an instruction is cut short");
    }
    statement.type = has_type ? rest[1] : 0;
    statement.result = has_result ? rest[head - 1] : 0;
    statement.operands = rest.subspan(head, size - head);
    rest = rest.subspan(size);

    if (statement.opcode == SpvOpLine) {
      const auto [file, added] = file_numbers.try_emplace(statement[0], files.size());
      if (added) {
        files.push_back(strings.at(statement[0]));
      }
      place = {file->second, statement[1]};
    } else if (statement.opcode == SpvOpFunction) {
      function = &functions[statement.result];
    } else if (function == nullptr) {
      read_global(statement);
    } else if (statement.opcode == SpvOpFunctionEnd) {
      function = nullptr;
    } else if (statement.opcode == SpvOpFunctionParameter) {
      function->parameters.push_back(statement.result);
    } else if (statement.opcode == SpvOpLabel) {
      function->blocks.push_back({.label = statement.result});
    } else if (statement.opcode != SpvOpNoLine) {
      function->blocks.at(function->blocks.size() - 1).statements.push_back(statement);
    }
  }
}

void Module::read_global(const Statement& statement) {
  switch (statement.opcode) {
    case SpvOpEntryPoint:
      entry = entry == 0 && statement[0] == SpvExecutionModelFragment ? statement[1] : entry;
      break;
    case SpvOpExecutionMode:
      rows_from_top |= statement[0] == entry && statement[1] == SpvExecutionModeOriginUpperLeft;
      whole_pixel_centers |= statement[0] == entry && statement[1] == SpvExecutionModePixelCenterInteger;
      break;
    case SpvOpSource:
      is_hlsl = statement[0] == SpvSourceLanguageHLSL;
      break;
    case SpvOpString:
    case SpvOpExtInstImport:
      strings[statement.result] = statement.text(0);
      break;
    case SpvOpName:
      names_[statement[0]] = statement.text(1).substr(0, kLongestName);
      break;
    case SpvOpMemberName:
      member_names_[pair_key(statement[0], statement[1])] = statement.text(2);
      break;
    case SpvOpDecorate:
      decorations_[pair_key(statement[0], statement[1])] = statement.operands.size() > 2 ? statement[2] : 0;
      break;
    case SpvOpConstant:
    case SpvOpSpecConstant:
      integers_[statement.result] = statement[0];
      globals.push_back(statement);
      break;
    default:
      if (statement.type != 0) {
        globals.push_back(statement);
      } else if (statement.result != 0) {
        read_type(statement);
      }
  }
}

void Module::read_type(const Statement& statement) {
  using Kind = Type::Kind;
  Type made{.kind = Kind::kScalar, .words = 1};
  std::uint64_t words = 1;
  const auto contain = [&](Id part) -> const Type& {
    const Type& inner = type(part);
    made.depth = std::max(made.depth, inner.depth + 1);
    made.refusal = made.refusal.empty() ? inner.refusal : made.refusal;
    return inner;
  };
  const auto repeat = [&](Kind kind, std::uint32_t count) {
    made.kind = kind;
    made.element = statement[0];
    made.count = count;
    made.scalar = contain(made.element).scalar;
    words = std::uint64_t{count} * std::max(type(made.element).words, 1U);
    if (count == 0) {
      made.refusal = "an array whose length is not a plain constant";
    }
  };
  switch (statement.opcode) {
    case SpvOpTypeVoid:
    case SpvOpTypeFunction:
      made.kind = Kind::kNone;
      words = 0;
      break;
    case SpvOpTypeBool:
      made.scalar = Scalar::kBool;
      break;
    case SpvOpTypeInt:
      made.scalar = statement[1] != 0 ? Scalar::kInt : Scalar::kUint;
      made.refusal = statement[0] == 32 ? "" : "an integer of " + std::to_string(statement[0]) + " bits";
      break;
    case SpvOpTypeFloat:
      made.refusal = statement[0] == 32 ? "" : statement[0] == 64 ? "a double" : "a float of 16 bits";
      break;
    case SpvOpTypeVector:
      repeat(Kind::kVector, statement[1]);
      break;
    case SpvOpTypeMatrix:
      repeat(Kind::kMatrix, statement[1]);
      break;
    case SpvOpTypeArray:
      repeat(Kind::kArray, integers_.contains(statement[1]) ? integers_.at(statement[1]) : 0);
      break;
    case SpvOpTypeRuntimeArray:
      repeat(Kind::kArray, 0);
      break;
    case SpvOpTypeStruct:
      made.kind = Kind::kStruct;
      words = 0;
      for (const Id member : statement.operands) {
        made.members.push_back(member);
        made.offsets.push_back(static_cast<std::uint32_t>(words));
        words += contain(member).words;
      }
      if (decoration(statement.result, SpvDecorationBufferBlock)) {
        made.refusal = "a storage buffer";
      }
      break;
    case SpvOpTypePointer:
      made.kind = Kind::kPointer;
      made.element = statement[1];
      if (statement[0] == SpvStorageClassAtomicCounter || statement[0] == SpvStorageClassStorageBuffer) {
        made.refusal = statement[0] == SpvStorageClassStorageBuffer ? "a storage buffer" : "an atomic counter";
      }
      if (contain(made.element).kind == Kind::kPointer) {
        made.refusal = "a pointer to a pointer";
      }
      break;
    case SpvOpTypeImage:
      made.scalar = statement[1] == SpvDimCube ? Scalar::kSamplerCube : Scalar::kSampler2D;
      made.refusal = image_refusal(statement);
      if (made.refusal.empty() && type(statement[0]).scalar != Scalar::kFloat) {
        made.refusal = "a texture of integers";
      }
      break;
    case SpvOpTypeSampledImage:
      made.scalar = contain(statement[0]).scalar;
      break;
    case SpvOpTypeSampler:
      made.is_sampler_state = true;
      break;
    default:
      made.refusal = "the type with SPIR-V's opcode " + std::to_string(statement.opcode);
  }
  if (words > kMostWords || made.depth > kDeepestType) {
    made.refusal = words > kMostWords ? "a variable of more than " + std::to_string(kMostWords) + " numbers"
                                      : "a type nested more than " + std::to_string(kDeepestType) + " deep";
  }
  made.words = made.refusal.empty() ? static_cast<std::uint32_t>(words) : 1;
  if (!types_.try_emplace(statement.result, std::move(made)).second) {
    throw std::out_of_range("a type is defined twice");
  }
}

void Module::list_uniforms() {
  std::uint64_t words = 0;
  for (const Statement& variable : globals) {
    if (variable.opcode != SpvOpVariable || !type(variable.type).refusal.empty() ||
        decoration(variable.result, SpvDecorationBuiltIn)) {
      continue;
    }
    const Word storage = variable[0];
    if (storage != SpvStorageClassInput && storage != SpvStorageClassUniform &&
        storage != SpvStorageClassUniformConstant && storage != SpvStorageClassPushConstant) {
      continue;
    }
    const Id held = type(variable.type).element;
    if (words += type(held).words; words > kMostWords) {
      fail({}, "the uniforms hold more than the limit of " + std::to_string(kMostWords) + " numbers");
    }
    Uniform uniform{.name = std::string(name(variable.result)),
                    .is_input = storage == SpvStorageClassInput,
                    .is_plainly_interpolated = !decoration(variable.result, SpvDecorationFlat) &&
                                               !decoration(variable.result, SpvDecorationNoPerspective),
                    .has_default = variable.operands.size() > 1,
                    .variable = variable.result};
    if (decoration(held, SpvDecorationBlock)) {
      uniform.name.clear();
    } else if (uniform.name.empty()) {  // The module's names were stripped.
      const std::optional<Word> binding = decoration(variable.result, SpvDecorationBinding);
      uniform.name = (binding ? "binding" : "location") +
                     std::to_string(binding.value_or(decoration(variable.result, SpvDecorationLocation).value_or(0)));
    }
    list_parts(std::move(uniform), held);
  }
  for (const Statement& variable : globals) {
    if (const std::string_view holder = name(variable.result); holder.starts_with(kDefaultPrefix)) {
      for (Uniform& uniform : uniforms) {
        uniform.has_default |= uniform.name == holder.substr(kDefaultPrefix.size());
      }
    }
  }
}

void Module::list_parts(Uniform uniform, Id type_id) {
  const Type& whole = type(type_id);
  const Type* inner = &whole;
  while (inner->kind == Type::Kind::kArray) {
    uniform.lengths.push_back(inner->count);
    inner = &type(inner->element);
  }
  if (uniform.name.size() > kLongestName) {
    fail({}, "the name of the uniform " + quote(uniform.name) + " is too long");
  }
  if (inner->words == 0 || inner->is_sampler_state) {
    return;
  }
  if (inner->kind != Type::Kind::kStruct) {
    uniform.scalar = inner->scalar;
    uniform.columns = inner->kind == Type::Kind::kMatrix ? inner->count : 1;
    uniform.rows = inner->words / uniform.columns;
    uniform.words = whole.words;
    uniforms.push_back(std::move(uniform));
    return;
  }
  uniform.lengths.clear();
  const bool array = whole.kind == Type::Kind::kArray;
  for (std::uint32_t i = 0; i < (array ? whole.count : whole.members.size()); ++i) {
    Uniform part = uniform;
    part.name += array ? "[" + std::to_string(i) + "]" : (part.name.empty() ? "" : ".") + member_name(type_id, i);
    part.offset += array ? i * type(whole.element).words : whole.offsets[i];
    list_parts(std::move(part), array ? whole.element : whole.members[i]);
  }
}

}  // namespace celrast::compiler
