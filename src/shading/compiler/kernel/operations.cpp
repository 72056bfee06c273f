// What each instruction does. Every one is defined for any bits, and touches only the machine's own memory: lanes that
// are switched off, and registers of stretches that were skipped, may hold anything.
#include <type_traits>

#include "shading/compiler/kernel/functions.h"
#include "shading/compiler/kernel/machine.h"
#include "shading/kernel/sampler.h"

namespace celrast::CELRAST_ISA {
namespace {

using compiler::Instruction;
using compiler::Op;
using compiler::Word;

/// Walks along an operand's vectors.
class Reader {
 public:
  Reader(const Instruction* instruction, const std::byte* memory, int operand)
      : at_(memory + instruction->operands[operand]), step_(instruction->steps[operand] & sizeof(Float)) {}

  Float next() {
    const Float value = *reinterpret_cast<const Float*>(at_);
    at_ += step_;
    // Left to itself, the compiler works out every multiple of the step ahead of a loop, and spills them.
    asm("" : "+r"(at_));
    return value;
  }

 private:
  const std::byte* at_;
  std::size_t step_;
};

/// kFunction takes one to four Floats or Ints. The loop of a quick one is unrolled, or it would take as long again.
template <class T, auto kFunction, bool kUnrolled>
[[gnu::flatten, gnu::noinline]] const Instruction* each_vector(const Instruction* instruction, std::byte* memory,
                                                               int vectors, Machine* /*machine*/) {
  constexpr int kAtOnce = kUnrolled ? 8 : 1;
  if constexpr (kUnrolled) {
    if (vectors % kAtOnce != 0) {
      return each_vector<T, kFunction, false>(instruction, memory, vectors, nullptr);
    }
  }
  using Function = decltype(kFunction);
  Reader a(instruction, memory, 0);
  Reader b(instruction, memory, 1);
  Reader c(instruction, memory, 2);
  Reader d(instruction, memory, 3);
  const auto read = [](Reader& reader) { return reinterpret<T>(reader.next()); };
  const auto next = [&] {
    if constexpr (std::is_invocable_v<Function, T>) {
      return reinterpret<Float>(kFunction(read(a)));
    } else if constexpr (std::is_invocable_v<Function, T, T>) {
      return reinterpret<Float>(kFunction(read(a), read(b)));
    } else if constexpr (std::is_invocable_v<Function, T, T, T>) {
      return reinterpret<Float>(kFunction(read(a), read(b), read(c)));
    } else {
      return reinterpret<Float>(kFunction(read(a), read(b), read(c), read(d)));
    }
  };
  auto* result = reinterpret_cast<Float*>(memory + instruction->result);
  const Float* const end = result + vectors;
#pragma GCC unroll 1
  do {
#pragma GCC unroll 8
    for (int i = 0; i < kAtOnce; ++i) {
      *result++ = next();
    }
  } while (result != end);
  return instruction + 1;
}

template <auto kFunction>
constexpr Operation kQuick = each_vector<Float, kFunction, true>;
template <auto kFunction>
constexpr Operation kSlow = each_vector<Float, kFunction, false>;
template <auto kFunction>
constexpr Operation kOnInts = each_vector<Int, kFunction, false>;

Float add(Float a, Float b) { return a + b; }
Float subtract(Float a, Float b) { return a - b; }
Float multiply(Float a, Float b) { return a * b; }
Float divide(Float a, Float b) { return a / b; }
Float multiply_add(Float a, Float b, Float c) { return a * b + c; }
Float two_products(Float a, Float b, Float c, Float d) { return a * b + c * d; }
Float to_unit_range(Float a) { return saturate(a); }
Float square_root(Float a) { return sqrt(a); }
Float round_down(Float a) { return floor(a); }
Float sine(Float a) { return glsl::sine(a, 0); }
Float cosine(Float a) { return glsl::sine(a, 1); }
Float copy(Float a) { return a; }
Float less(Float a, Float b) { return word_of(a < b); }
Float less_equal(Float a, Float b) { return word_of(a <= b); }
Float equal(Float a, Float b) { return word_of(a == b); }
Float int_less(Int a, Int b) { return word_of(a < b); }
Float int_equal(Int a, Int b) { return word_of(a == b); }
Int int_add(Int a, Int b) { return a + b; }
Int int_subtract(Int a, Int b) { return a - b; }
Int int_multiply(Int a, Int b) { return a * b; }
Int int_min(Int a, Int b) { return min(a, b); }
Int int_max(Int a, Int b) { return max(a, b); }
Float across(Float a) { return ddx(a); }
Float down(Float a) { return ddy(a); }

/// For what few instruction sets can do on a vector.
template <Word (*kFunction)(Word, Word)>
Int each_lane(Int a, Int b) {
  Lanes<std::int32_t> values = a.lanes();
  const Lanes<std::int32_t> others = b.lanes();
  for (int lane = 0; lane < kLanes; ++lane) {
    values[lane] =
        static_cast<std::int32_t>(kFunction(static_cast<Word>(values[lane]), static_cast<Word>(others[lane])));
  }
  return Int::load(values.data());
}

Word divide_ints(Word a, Word b) {
  return b == 0 ? 0 : b == ~0U ? 0 - a : static_cast<Word>(static_cast<std::int32_t>(a) / static_cast<std::int32_t>(b));
}
Word divide_uints(Word a, Word b) { return b == 0 ? 0 : a / b; }
Word multiply_high(Word a, Word b) { return static_cast<Word>(std::uint64_t{a} * b >> 32U); }
Word count_bits(Word a, Word /*unused*/) { return static_cast<Word>(std::popcount(a)); }
Word highest_bit(Word a, Word /*unused*/) { return static_cast<Word>(31 - std::countl_zero(a)); }
Word pack_half(Word a, Word /*unused*/) { return glsl::to_half(a); }
Word unpack_half(Word a, Word /*unused*/) { return glsl::from_half(a); }

/// A negative number wraps round, as on GPUs.
Int to_uint(Float x) {
  const Mask large = x >= 0x1p31F;
  return glsl::to_int(x - only(large, 0x1p31F)) + select(large, shift_left<31>(Int(1)), Int(0));
}

Float from_uint(Int a) { return to_floats(shift_right_unsigned<16>(a)) * 65536.0F + to_floats(a & 0xFFFF); }

Int held_below(Float index, std::size_t size) {
  return min(max(bits_of(index), Int(0)), Int(static_cast<std::int32_t>(size) - 1));
}

const Instruction* gather_words(const Instruction* instruction, std::byte* memory, int vectors, Machine* machine) {
  const std::span<const Word> table = machine->tables[instruction->immediate];
  const auto* words = reinterpret_cast<const float*>(table.data());
  Reader indices(instruction, memory, 0);
  Float* result = machine->at(instruction->result);
  for (int i = 0; i < vectors; ++i) {
    const Int index = held_below(indices.next(), table.size());
    // A loop's counter is the same in every lane.
    result[i] =
        all(index == index.first()) ? from_bits(static_cast<std::int32_t>(table[index.first()])) : gather(words, index);
  }
  return instruction + 1;
}

/// Where each lane's word of an array's register lies, in words from the first array.
Int array_place(const Machine& machine, Float index, int vector) {
  return held_below(index, machine.program.array_words) * compiler::kRegisterLanes + Int::count() + vector * kLanes;
}

const Instruction* load_words(const Instruction* instruction, std::byte* memory, int vectors, Machine* machine) {
  const auto* arrays = reinterpret_cast<const float*>(memory + machine->program.array_start);
  Reader indices(instruction, memory, 0);
  Float* result = machine->at(instruction->result);
  for (int i = 0; i < vectors; ++i) {
    const Int place = array_place(*machine, indices.next(), i);
    result[i] =
        all(place - Int::count() == place.first()) ? Float::load(arrays + place.first()) : gather(arrays, place);
  }
  return instruction + 1;
}

const Instruction* store_words(const Instruction* instruction, std::byte* memory, int vectors, Machine* machine) {
  auto* arrays = reinterpret_cast<float*>(memory + machine->program.array_start);
  Reader indices(instruction, memory, 0);
  Reader values(instruction, memory, 1);
  Reader masks(instruction, memory, 2);
  for (int i = 0; i < vectors; ++i) {
    const Int place = array_place(*machine, indices.next(), i);
    const Float value = values.next();
    const Mask mask = mask_in(masks.next());
    if (all(place - Int::count() == place.first())) {
      select(mask, value, Float::load(arrays + place.first())).store(arrays + place.first());
    } else {
      for_each_bit(mask.bits(), [places = place.lanes(), words = bits_of(value).lanes(), arrays](int lane) {
        std::memcpy(arrays + places[lane], &words[lane], sizeof(Word));
      });
    }
  }
  return instruction + 1;
}

/// Both operands are constants, which the lowering keeps within the arrays.
const Instruction* clear_words(const Instruction* instruction, std::byte* memory, int /*vectors*/, Machine* machine) {
  const auto bytes = [&](int operand) {
    return static_cast<std::size_t>(bits_of(*machine->at(instruction->operands[operand])).first()) *
           compiler::kRegisterBytes;
  };
  std::memset(memory + machine->program.array_start + bytes(0), 0, bytes(1));
  return instruction + 1;
}

void keep_texels(Machine& machine, int vector, const Vec4& color) {
  machine.texels[0][vector] = color.xyz.x;
  machine.texels[1][vector] = color.xyz.y;
  machine.texels[2][vector] = color.xyz.z;
  machine.texels[3][vector] = color.w;
}

const Instruction* sample_texture(const Instruction* instruction, std::byte* memory, int vectors, Machine* machine) {
  const compiler::Sampler& sampler = machine->program.samplers[instruction->immediate];
  Reader us(instruction, memory, 0);
  Reader vs(instruction, memory, 1);
  Reader levels(instruction, memory, 2);
  Reader faces(instruction, memory, 3);
  for (int i = 0; i < vectors; ++i) {
    const Vec2 uv{us.next(), vs.next()};
    const Float level = levels.next();
    const Int face = bits_of(faces.next());
    Vec4 color{Vec3(0.0F), 0.0F};
    for (std::size_t index = 0; index < sampler.faces.size(); ++index) {
      if (const Mask here = face == static_cast<std::int32_t>(index); any(here)) {
        const Texture& texture = *sampler.faces[index];
        const Vec4 found = sampler.filter == Filter::kTrilinear ? sample_level(texture, uv, level)
                                                                : sample(texture, uv, sampler.filter);
        color = {select(here, found.xyz, color.xyz), select(here, found.w, color.w)};
      }
    }
    keep_texels(*machine, i, color);
  }
  return instruction + 1;
}

const Instruction* fetch_texels(const Instruction* instruction, std::byte* memory, int vectors, Machine* machine) {
  const Texture& texture = *machine->program.samplers[instruction->immediate].faces[0];
  Reader xs(instruction, memory, 0);
  Reader ys(instruction, memory, 1);
  Reader levels(instruction, memory, 2);
  for (int i = 0; i < vectors; ++i) {
    const Lanes<std::int32_t> x = bits_of(xs.next()).lanes();
    const Lanes<std::int32_t> y = bits_of(ys.next()).lanes();
    const Lanes<std::int32_t> level = held_below(levels.next(), texture.levels).lanes();
#pragma GCC unroll 1
    for (int lane = 0; lane < kLanes; ++lane) {
      const int width = std::max(texture.width >> level[lane], 1);
      const int height = std::max(texture.height >> level[lane], 1);
      const Texture::Texel& texel =
          texture.texels[texture.level_start[level[lane]] + (std::clamp(y[lane], 0, height - 1) + 1) * (width + 2) +
                         std::clamp(x[lane], 0, width - 1) + 1];
      for (std::size_t channel = 0; channel < texel.size(); ++channel) {
        reinterpret_cast<float*>(&machine->texels[channel][i])[lane] =
            static_cast<float>(texel[channel]) / Texture::kFull;
      }
    }
  }
  return instruction + 1;
}

const Instruction* take_channel(const Instruction* instruction, std::byte* /*memory*/, int vectors, Machine* machine) {
  std::copy_n(machine->texels[instruction->immediate].begin(), vectors, machine->at(instruction->result));
  return instruction + 1;
}

/// Machine::trace() reads the operands itself.
const Instruction* pass_trace(const Instruction* instruction, std::byte* /*memory*/, int /*vectors*/,
                              Machine* /*machine*/) {
  return instruction + 1;
}

const Instruction* skip_if_idle(const Instruction* instruction, std::byte* memory, int vectors, Machine* /*machine*/) {
  Reader masks(instruction, memory, 0);
  Int lanes = 0;
  for (int i = 0; i < vectors; ++i) {
    lanes = lanes | bits_of(masks.next());
  }
  return instruction + (any(lanes < 0) ? 1 : instruction->immediate);
}

/// A batch that has made this many iterations is likely to be in an endless loop.
constexpr int kSuspectIterations = compiler::kMostIterations / 16;

[[gnu::cold, gnu::noinline]] void rehearse_busy_vector(const Instruction* repeat, int vectors, const Machine& machine) {
  Reader masks(repeat, machine.memory, 0);
  for (int i = 0; vectors > 1 && !*machine.program.rehearsed && i < vectors; ++i) {
    if (any(mask_in(masks.next()))) {
      machine.rehearse(i);
      return;
    }
  }
}

const Instruction* repeat_if_busy(const Instruction* instruction, std::byte* memory, int vectors, Machine* machine) {
  if (machine->batch_iterations == 0) {
    machine->iterations.fill(0);
  }
  const Int charge = bits_of(*machine->at(instruction->operands[1]));
  Reader masks(instruction, memory, 0);
  Int lanes = 0;
  for (int i = 0; i < vectors; ++i) {
    const Int mask = bits_of(masks.next());
    machine->iterations[i] = machine->iterations[i] + (mask & charge);
    lanes = lanes | mask;
  }
  machine->batch_iterations += charge.first();
  if (machine->batch_iterations > kSuspectIterations &&
      machine->batch_iterations - charge.first() <= kSuspectIterations) {
    rehearse_busy_vector(instruction, vectors, *machine);
  }
  for (int i = 0; machine->batch_iterations > compiler::kMostIterations && i < vectors; ++i) {
    if (any(machine->iterations[i] > compiler::kMostIterations)) {
      compiler::throw_endless_loop(machine->program,
                                   machine->program.places[instruction - machine->program.code.data()]);
    }
  }
  return any(lanes < 0) ? instruction - instruction->immediate : instruction + 1;
}

constexpr std::array<Operation, compiler::kInstructionKinds> kOperations = [] {
  std::array<Operation, compiler::kInstructionKinds> table{};
  const auto set = [&](Op op, Operation operation) { table[static_cast<std::size_t>(op)] = operation; };
  set(Op::kAdd, kQuick<add>);
  set(Op::kSubtract, kQuick<subtract>);
  set(Op::kMultiply, kQuick<multiply>);
  set(Op::kDivide, kSlow<divide>);
  set(Op::kMultiplyAdd, kQuick<multiply_add>);
  set(Op::kTwoProducts, kQuick<two_products>);
  set(Op::kMin, kQuick<glsl::least>);
  set(Op::kMax, kQuick<glsl::greatest>);
  set(Op::kSaturate, kQuick<to_unit_range>);
  set(Op::kSqrt, kSlow<square_root>);
  set(Op::kFloor, kQuick<round_down>);
  set(Op::kRoundEven, kSlow<round_even>);
  set(Op::kSin, kSlow<sine>);
  set(Op::kCos, kSlow<cosine>);
  set(Op::kExp2, kSlow<glsl::power_of_two>);
  set(Op::kLog2, kSlow<glsl::logarithm>);
  set(Op::kPow, kSlow<glsl::power>);
  set(Op::kAtan2, kSlow<glsl::angle_of>);
  set(Op::kCopy, kQuick<copy>);
  set(Op::kSelect, kQuick<bit_select>);
  set(Op::kAnd, kQuick<bit_and>);
  set(Op::kOr, kQuick<bit_or>);
  set(Op::kXor, kQuick<bit_xor>);
  set(Op::kAndNot, kQuick<bit_and_not>);
  set(Op::kLess, kQuick<less>);
  set(Op::kLessEqual, kSlow<less_equal>);
  set(Op::kEqual, kSlow<equal>);
  set(Op::kIntLess, kOnInts<int_less>);
  set(Op::kIntEqual, kOnInts<int_equal>);
  set(Op::kIntAdd, kOnInts<int_add>);
  set(Op::kIntSubtract, kOnInts<int_subtract>);
  set(Op::kIntMultiply, kOnInts<int_multiply>);
  set(Op::kIntDivide, kOnInts<each_lane<divide_ints>>);
  set(Op::kIntMin, kOnInts<int_min>);
  set(Op::kIntMax, kOnInts<int_max>);
  set(Op::kUintDivide, kOnInts<each_lane<divide_uints>>);
  set(Op::kUintMultiplyHigh, kOnInts<each_lane<multiply_high>>);
  set(Op::kShiftLeft, kOnInts<shift_left_by>);
  set(Op::kShiftRight, kOnInts<shift_right_by>);
  set(Op::kUintShiftRight, kOnInts<shift_right_unsigned_by>);
  set(Op::kBitCount, kOnInts<each_lane<count_bits>>);
  set(Op::kHighestBit, kOnInts<each_lane<highest_bit>>);
  set(Op::kToInt, kSlow<glsl::to_int>);
  set(Op::kToUint, kSlow<to_uint>);
  set(Op::kToHalf, kOnInts<each_lane<pack_half>>);
  set(Op::kFromInt, kOnInts<to_floats>);
  set(Op::kFromUint, kOnInts<from_uint>);
  set(Op::kFromHalf, kOnInts<each_lane<unpack_half>>);
  set(Op::kDdx, kSlow<across>);
  set(Op::kDdy, kSlow<down>);
  set(Op::kGather, gather_words);
  set(Op::kLoad, load_words);
  set(Op::kSample, sample_texture);
  set(Op::kFetch, fetch_texels);
  set(Op::kChannel, take_channel);
  set(Op::kStore, store_words);
  set(Op::kClear, clear_words);
  set(Op::kTrace, pass_trace);
  set(Op::kSkip, skip_if_idle);
  set(Op::kRepeat, repeat_if_busy);
  return table;
}();

}  // namespace

const std::array<Operation, compiler::kInstructionKinds>& operations() { return kOperations; }

}  // namespace celrast::CELRAST_ISA

template <>
celrast::compiler::Word celrast::evaluate_for_isa<celrast::CELRAST_ISA::kIsa>(
    compiler::Op op, const std::array<compiler::Word, 4>& operands) {
  using namespace CELRAST_ISA;
  std::array<Int, 4> values;
  compiler::Instruction instruction{.op = op};
  for (std::uint32_t i = 0; i < values.size(); ++i) {
    values[i] = static_cast<std::int32_t>(operands[i]);
    instruction.operands[i] = i * sizeof(Int);
  }
  // A pure operation has no use for a machine.
  operations()[static_cast<std::size_t>(op)](&instruction, reinterpret_cast<std::byte*>(values.data()), 1, nullptr);
  return static_cast<compiler::Word>(values[0].first());
}
