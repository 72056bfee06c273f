// A user's shader as the interpreter runs it: a flat list of scalar operations, each on a register of many pixels.
#pragma once

#include <array>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "assets/texture/texture.h"
#include "celrast/render_options.h"

namespace celrast::compiler {

/// The bits of a float, an int or a uint. A bool is all zeros or all ones.
using Word = std::uint32_t;

inline constexpr Word kSignBit = 0x80000000U;
inline constexpr Word kInfinity = 0x7F800000U;
/// Processors differ in the bits of a NaN. These stand for all of them wherever a shader could see the difference.
inline constexpr Word kNan = 0x7FC00000U;
constexpr bool is_nan(Word bits) { return (bits & ~kSignBit) > kInfinity; }

/// The operands are called a, b, c and d. kernel/operations.cpp defines each result, for every input.
enum class Op : std::uint8_t {
  // Floats to a float. Only these can make a NaN.
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kMultiplyAdd,  ///< a * b + c, rounded twice.
  kTwoProducts,  ///< a * b + c * d.
  kMin,
  kMax,
  kSaturate,
  kSqrt,
  kFloor,
  kRoundEven,
  kSin,
  kCos,
  kExp2,
  kLog2,
  kPow,
  kAtan2,

  // Bits, which may be those of a float.
  kCopy,
  kSelect,  ///< a ? b : c.
  kAnd,
  kOr,
  kXor,
  kAndNot,  ///< a & ~b.

  kLess,
  kLessEqual,
  kEqual,
  kIntLess,
  kIntEqual,
  kIntAdd,
  kIntSubtract,
  kIntMultiply,
  kIntDivide,
  kIntMin,
  kIntMax,
  kUintDivide,
  kUintMultiplyHigh,
  kShiftLeft,
  kShiftRight,
  kUintShiftRight,
  kBitCount,
  kHighestBit,
  kToInt,
  kToUint,
  kToHalf,
  kFromInt,
  kFromUint,
  kFromHalf,

  // From here on, a result depends on more than one pixel's operands.
  kDdx,
  kDdy,      ///< Down the picture.
  kGather,   ///< Word a of the table `immediate`.
  kLoad,     ///< Register a of the arrays.
  kSample,   ///< The texture `immediate` at (a, b), in mip level c and on face d. kChannel reads the result.
  kFetch,    ///< The same for the texel (a, b), in whole numbers.
  kChannel,  ///< Channel `immediate` of the last kSample or kFetch.

  // These have no result.
  kStore,   ///< Writes b to register a of the arrays, in the lanes c.
  kClear,   ///< Zeroes b registers of the arrays, from a.
  kTrace,   ///< Shows a to the probe, in the lanes b, as a word of the site `immediate`.
  kSkip,    ///< Jumps `immediate` instructions forward if a is false in every lane.
  kRepeat,  ///< Jumps `immediate` instructions back if a is true in any lane. Each such lane is charged b iterations.

  // These are only in a Graph, and become registers.
  kConstant,
  kGlobal,   ///< Entry `immediate` of the frame's Globals.
  kVarying,  ///< Component `immediate` % 4 of the Varying `immediate` / 4.
  kLoop,     ///< Where the body of a loop begins.
  kCarry,    ///< A loop's variable: a in the first iteration, and then what b was in the iteration before.
};

inline constexpr std::size_t kInstructionKinds = static_cast<std::size_t>(Op::kConstant);

constexpr bool is_float_arithmetic(Op op) { return op <= Op::kAtan2; }
constexpr bool is_pure(Op op) { return op < Op::kDdx; }
constexpr bool has_result(Op op) { return op < Op::kStore; }

/// A register holds this many pixels on every instruction set, so one Program serves them all.
inline constexpr int kRegisterLanes = 128;
inline constexpr std::uint32_t kRegisterBytes = kRegisterLanes * sizeof(Word);
/// A value that is the same in all pixels takes only one vector of the widest kind.
inline constexpr std::uint32_t kUniformBytes = 64;

/// How many iterations all the loops of a shader may make together, for one pixel.
inline constexpr int kMostIterations = 1 << 20;
/// An iteration counts once for each this many simple operations in the loop's body, so that the limit also bounds the
/// time.
inline constexpr int kOperationsPerIteration = 200;

/// A line of one of a shader's files.
struct Place {
  std::uint32_t file = 0;
  std::uint32_t line = 0;  ///< From 1; 0 if it is not known.
};

/// "file:line", or the file alone.
std::string place_text(std::span<const std::string> files, Place place);

struct Register {
  std::uint32_t offset = 0;  ///< In bytes.
  bool varies = false;       ///< Otherwise it is one vector, which stands for all.
};

struct Instruction {
  Op op = Op::kCopy;
  /// For each operand, all ones if it varies and otherwise 0: a mask for the step from one vector to the next.
  std::array<std::uint8_t, 4> steps{};
  std::uint32_t result = 0;
  std::array<std::uint32_t, 4> operands{};
  std::uint32_t immediate = 0;
};

/// What kGather reads. The first is the program's own, and the others are pictures of the scene, with rows from the
/// top.
enum class Table : std::uint8_t { kConstants, kSceneColor, kSceneDepth, kSceneNormal, kSceneId };
using Tables = std::array<std::span<const Word>, 5>;

/// What a sampler is bound to: one texture, the six of a cube, a picture of the scene, or nothing.
struct Sampler {
  std::vector<std::shared_ptr<const Texture>> faces;
  Filter filter = Filter::kTrilinear;
  std::optional<Table> scene;
};

enum class Scalar : std::uint8_t { kFloat, kInt, kUint, kBool, kSampler2D, kSamplerCube };

/// A place where the probe is shown a variable, or the arguments of a printf.
struct TraceSite {
  Place place;
  std::string text;  ///< The variable's name, or the format.
  bool prints = false;
  std::vector<Scalar> words;
};

/// One word that a kTrace showed, in the four pixels of a quad.
struct TracedWord {
  std::uint32_t site;
  std::array<Word, 4> values;
  std::array<bool, 4> active;
};

struct Program {
  /// A register that is filled from outside. `source` is a constant, or the immediate of a kGlobal or kVarying.
  struct Input {
    std::uint32_t source;
    std::uint32_t offset;
  };

  std::vector<Input> constants;
  std::vector<Input> globals;
  std::vector<Input> varyings;
  std::vector<Register> outputs;

  /// The first `prologue` instructions depend on no pixel, and run once for any number of batches.
  std::vector<Instruction> code;
  std::size_t prologue = 0;
  std::vector<Place> places;                                   ///< For each instruction.
  std::vector<std::pair<std::uint32_t, Place>> constant_nans;  ///< The registers of constants that are NaN, and why.

  std::uint32_t bytes = 0;        ///< Of all registers, the arrays included.
  std::uint32_t array_start = 0;  ///< Arrays that are too long to be indexed by selecting have registers of their own.
  std::uint32_t array_words = 0;

  std::vector<Word> table;
  std::vector<Sampler> samplers;
  std::vector<TraceSite> sites;
  std::vector<std::string> files;
  /// Set once a Machine::rehearse() has ended. The program's loops are then just long, and more would waste time.
  std::unique_ptr<std::atomic<bool>> rehearsed = std::make_unique<std::atomic<bool>>(false);
};

/// Throws the Error for a loop that has passed kMostIterations.
[[noreturn]] void throw_endless_loop(const Program& program, Place place);

/// The calling thread's memory for registers, aligned for any vector. It lasts until the thread's next call.
std::byte* register_memory(std::size_t bytes);

/// One pure operation, exactly as the interpreter does it.
Word evaluate(Op op, const std::array<Word, 4>& operands);

}  // namespace celrast::compiler

namespace celrast {

template <Isa>
compiler::Word evaluate_for_isa(compiler::Op op, const std::array<compiler::Word, 4>& operands);

}  // namespace celrast
