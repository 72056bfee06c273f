// The interpreter for users' shaders. It runs each instruction over a batch of vectors before it turns to the next.
#pragma once

#include "shading/compiler/ir/program.h"
#include "shading/compiler/ir/supplied.h"
#include "simd/vec.h"

namespace celrast::CELRAST_ISA {

/// The most vectors that one run takes.
inline constexpr int kRunVectors = compiler::kRegisterLanes / kLanes;

/// A mask as a shader holds it, and back.
inline Float word_of(Mask mask) { return only(mask, from_bits(Int(-1))); }
inline Mask mask_in(Float word) { return bits_of(word) < 0; }

/// A value for each vector of a batch, wherever it lies. With a step of 0, one vector stands for all.
struct Stream {
  const Float* first;
  std::size_t step;

  Float operator[](int vector) const { return first[vector * step]; }
};

/// The outputs of a UserShader's program.
struct Outputs {
  Stream red, green, blue, alpha, kept;

  Color color(int vector) const { return {red[vector], green[vector], blue[vector]}; }
  /// The lanes that are kept, and whose colour has a NaN.
  Mask nan_lanes(int vector, bool alpha_counts = false) const {
    const Float sum = abs(red[vector]) + abs(green[vector]) + abs(blue[vector]);
    return mask_in(kept[vector]) & !((alpha_counts ? sum + abs(alpha[vector]) : sum) >= 0.0F);
  }
};

/// It uses the thread's register_memory(), so a thread can have only one at work at a time.
class Machine {
 public:
  /// Works out what does not depend on the pixel. `scene` has the pictures that an effect reads.
  Machine(const compiler::Program& code, const compiler::Globals& globals, const compiler::Tables& scene = {});

  /// Works that out again. The varyings stay as they are.
  void set_globals(const compiler::Globals& globals);

  /// Fills the varyings that the program reads. `write(varying, component, vectors)` is called for each.
  template <class Write>
  void fill(const Write& write) {
    for (const compiler::Program::Input& input : program.varyings) {
      write(static_cast<compiler::Varying>(input.source / 4), static_cast<int>(input.source % 4), at(input.offset));
    }
  }

  /// Throws Error if a loop does not end.
  void run(int vectors);

  Stream output(std::size_t index) const {
    return {at(program.outputs[index].offset), program.outputs[index].varies ? 1U : 0U};
  }
  Outputs outputs() const { return {output(0), output(1), output(2), output(3), output(4)}; }

  /// Runs again, slowly, and returns the line that made the NaN in the lane's colour.
  compiler::Place find_nan(int vectors, int lane);

  /// Runs a program that was lowered for the probe, and adds what it shows of the quad at `lane`, up to `most` words.
  void trace(int vectors, int lane, std::size_t most, std::vector<compiler::TracedWord>& words);

  /// Runs the program from its start on one vector's varyings, in memory of its own, and drops the result. Throws Error
  /// if a loop does not end, which it finds out several times sooner than the whole batch would.
  void rehearse(int vector) const;

  // What the operations work on.

  Float* at(std::uint32_t offset) const { return reinterpret_cast<Float*>(memory + offset); }

  const compiler::Program& program;
  std::byte* memory;
  compiler::Tables tables;
  std::array<std::array<Float, kRunVectors>, 4> texels;  ///< From the last lookup.
  std::array<Int, kRunVectors> iterations;               ///< Of all loops, in each lane.
  std::int64_t batch_iterations = 0;                     ///< No lane has made more than this.

 private:
  /// Runs the body, and calls `watch(instruction, carry_out)` in place of each instruction.
  template <class Watch>
  void run_watched(int vectors, const Watch& watch);
  compiler::Word word_at(std::uint32_t offset, bool varies, int lane) const;
  compiler::Word operand_word(const compiler::Instruction& instruction, int operand, int lane) const;
};

/// Carries out an instruction, and returns the next. A pure one needs no machine.
using Operation = const compiler::Instruction* (*)(const compiler::Instruction* instruction, std::byte* memory,
                                                   int vectors, Machine* machine);

/// By Op.
const std::array<Operation, compiler::kInstructionKinds>& operations();

}  // namespace celrast::CELRAST_ISA
