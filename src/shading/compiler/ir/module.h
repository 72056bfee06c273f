// A SPIR-V module, indexed for the lowering: its types, names, functions and uniforms.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "shading/compiler/ir/program.h"

namespace celrast::compiler {

using Id = std::uint32_t;

inline constexpr std::size_t kHeaderWords = 5;

/// The most numbers that one variable may hold, and that all of the long arrays may hold together.
inline constexpr std::uint32_t kMostWords = 1 << 16;

/// One SPIR-V instruction.
struct Statement {
  std::uint32_t opcode = 0;
  Id type = 0;  ///< 0 where it has none.
  Id result = 0;
  std::span<const Word> operands;  ///< What follows those.
  Place place;

  /// Throws std::out_of_range, as every index into a module does where the module is invalid.
  Word operator[](std::size_t index) const;
  std::span<const Word> from(std::size_t index) const { return operands.subspan(std::min(index, operands.size())); }
  /// The string that starts at an operand.
  std::string text(std::size_t index) const;
};

struct Type {
  enum class Kind : std::uint8_t { kNone, kScalar, kVector, kMatrix, kArray, kStruct, kPointer };

  Kind kind = Kind::kNone;
  Scalar scalar = Scalar::kFloat;  ///< Of the innermost element. A texture counts as a scalar.
  Id element = 0;                  ///< Or what a pointer points to.
  std::uint32_t count = 0;
  std::uint32_t words = 0;  ///< How many scalars it holds.
  int depth = 0;
  std::vector<Id> members;
  std::vector<std::uint32_t> offsets;  ///< Of the members, in words.
  bool is_sampler_state = false;       ///< HLSL's SamplerState, which has no effect.
  std::string refusal;                 ///< What it is, if celrast does not support it.
};

struct Block {
  Id label = 0;
  std::vector<Statement> statements;  ///< The last is its branch or return.
};

struct Function {
  std::vector<Id> parameters;
  std::vector<Block> blocks;
};

/// Something that a shader takes from outside: a uniform or an input, or a member of one that is a struct. It is a
/// scalar, vector or matrix, or an array of them.
struct Uniform {
  std::string name;
  Scalar scalar = Scalar::kFloat;
  std::uint32_t rows = 1;
  std::uint32_t columns = 1;
  std::vector<std::uint32_t> lengths;  ///< Of its arrays, from the outermost.
  std::uint32_t words = 1;
  bool is_input = false;
  bool is_plainly_interpolated = true;
  bool has_default = false;
  Id variable = 0;
  std::uint32_t offset = 0;  ///< In the variable.

  bool is_sampler() const { return scalar == Scalar::kSampler2D || scalar == Scalar::kSamplerCube; }
  /// As GLSL writes it: "vec3[4]".
  std::string type_name() const;
};

/// The prefix of a variable that holds the initialiser of an HLSL uniform, which SPIR-V has no place for.
inline constexpr std::string_view kDefaultPrefix = "celrast_default_";

class Module {
 public:
  /// `file` is for messages where the module names none. Throws Error.
  Module(std::vector<Word> words, const std::string& file);
  Module(const Module&) = delete;
  Module& operator=(const Module&) = delete;

  const Type& type(Id id) const { return types_.at(id); }
  /// Empty if it has none.
  std::string_view name(Id id) const;
  std::string member_name(Id structure, std::uint32_t member) const;
  /// The decoration's first operand, or 0 if it has none; nothing if the id lacks the decoration.
  std::optional<Word> decoration(Id id, std::uint32_t which) const;

  [[noreturn]] void fail(Place place, const std::string& message) const;

  Id bound = 0;  ///< All ids are below this.
  std::vector<std::string> files;
  std::unordered_map<Id, std::string> strings;  ///< And the names of extended instruction sets.
  std::vector<Statement> globals;               ///< Constants and variables, in order.
  std::unordered_map<Id, Function> functions;
  Id entry = 0;
  std::vector<Uniform> uniforms;  ///< Those of one variable stand together.

  bool rows_from_top = false;  ///< Whether gl_FragCoord.y runs down the picture.
  bool whole_pixel_centers = false;
  bool is_hlsl = false;

 private:
  void read_statements();
  void read_global(const Statement& statement);
  void read_type(const Statement& statement);
  void list_uniforms();
  void list_parts(Uniform uniform, Id type_id);

  std::vector<Word> words_;
  std::unordered_map<Id, Type> types_;
  std::unordered_map<Id, Word> integers_;
  std::unordered_map<Id, std::string> names_;
  /// These are keyed by an id and a member or decoration, in the two halves.
  std::unordered_map<std::uint64_t, std::string> member_names_;
  std::unordered_map<std::uint64_t, Word> decorations_;
};

}  // namespace celrast::compiler
