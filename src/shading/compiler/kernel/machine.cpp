#include "shading/compiler/kernel/machine.h"

#include <algorithm>

#include "base/assert.h"

namespace celrast::CELRAST_ISA {

Machine::Machine(const compiler::Program& code, const compiler::Globals& globals, const compiler::Tables& scene)
    : program(code), memory(compiler::register_memory(code.bytes)), tables(scene) {
  tables[static_cast<std::size_t>(compiler::Table::kConstants)] = program.table;
  for (const compiler::Program::Input& input : program.constants) {
    *at(input.offset) = from_bits(static_cast<std::int32_t>(input.source));
  }
  set_globals(globals);
}

void Machine::set_globals(const compiler::Globals& globals) {
  for (const compiler::Program::Input& input : program.globals) {
    *at(input.offset) = globals[input.source];
  }
  const auto& table = operations();
  for (std::size_t i = 0; i < program.prologue; ++i) {
    table[static_cast<std::size_t>(program.code[i].op)](&program.code[i], memory, 1, this);
  }
}

template <class Watch>
void Machine::run_watched(int vectors, const Watch& watch) {
  CELRAST_ASSERT(vectors > 0 && vectors <= kRunVectors);
  batch_iterations = 0;
  const auto& table = operations();
  std::byte* const registers = memory;
  const compiler::Instruction* const end = program.code.data() + program.code.size();
  const compiler::Instruction* next = program.code.data() + program.prologue;
  const auto carry_out = [&] { next = table[static_cast<std::size_t>(next->op)](next, registers, vectors, this); };
  while (next != end) {
    watch(*next, carry_out);
  }
}

void Machine::run(int vectors) {
  run_watched(vectors, [](const compiler::Instruction& /*instruction*/, const auto& carry_out) { carry_out(); });
}

[[gnu::cold]] void Machine::rehearse(int vector) const {
  std::vector<Float> registers(at(0), at(program.bytes));
  Machine alone = *this;
  alone.memory = reinterpret_cast<std::byte*>(registers.data());
  for (const compiler::Program::Input& input : program.varyings) {
    *alone.at(input.offset) = at(input.offset)[vector];
  }
  alone.run(1);
  *program.rehearsed = true;
}

compiler::Word Machine::word_at(std::uint32_t offset, bool varies, int lane) const {
  return reinterpret_cast<const compiler::Word*>(memory + offset)[varies ? lane : 0];
}

compiler::Word Machine::operand_word(const compiler::Instruction& instruction, int operand, int lane) const {
  return word_at(instruction.operands[operand], instruction.steps[operand] != 0, lane);
}

/// Each register is shadowed by the place where its NaN was made. An instruction whose result is NaN inherits the place
/// from an operand, or else is the place itself.
compiler::Place Machine::find_nan(int vectors, int lane) {
  using compiler::Op;
  using Origins = std::array<compiler::Place, 4>;  // For each pixel of the quad, where its NaN was made, if it has one.
  std::vector<Origins> origins(program.bytes / compiler::kUniformBytes + 1);
  const auto origins_at = [&](std::uint32_t offset) -> Origins& { return origins[offset / compiler::kUniformBytes]; };
  const int first = lane & ~3;
  const auto follow = [&](const compiler::Instruction& instruction, bool varies, const auto& carry_out) {
    const Op op = instruction.op;
    Origins found{};
    const bool derivative = op == Op::kDdx || op == Op::kDdy;
    for (int pixel = 0; pixel < 4 && (op <= Op::kAndNot || derivative); ++pixel) {
      const bool chooses_first = operand_word(instruction, 0, first + pixel) != 0;
      for (int i = 0; i < 4 && found[pixel].line == 0; ++i) {
        if (op != Op::kSelect || i == (chooses_first ? 1 : 2)) {
          const Origins& from = origins_at(instruction.operands[i]);
          found[pixel] = from[derivative && from[pixel].line == 0 ? pixel ^ (op == Op::kDdx ? 1 : 2) : pixel];
        }
      }
    }
    for (int pixel = 0; pixel < 4 && (op == Op::kLoad || op == Op::kStore); ++pixel) {
      const auto index = static_cast<std::int32_t>(operand_word(instruction, 0, first + pixel));
      const std::uint32_t word = std::clamp(index, 0, static_cast<std::int32_t>(program.array_words) - 1);
      compiler::Place& in_array = origins_at(program.array_start + word * compiler::kRegisterBytes)[pixel];
      if (op == Op::kLoad) {
        found[pixel] = in_array;
      } else if (operand_word(instruction, 2, first + pixel) != 0) {
        in_array = origins_at(instruction.operands[1])[pixel];
      }
    }
    carry_out();
    if (!compiler::has_result(op) || op == Op::kSample || op == Op::kFetch) {
      return;
    }
    for (int pixel = 0; pixel < 4; ++pixel) {
      if (!compiler::is_nan(word_at(instruction.result, varies, first + pixel))) {
        found[pixel] = {};
      } else if (found[pixel].line == 0 && (compiler::is_float_arithmetic(op) || derivative)) {
        found[pixel] = program.places[&instruction - program.code.data()];
      }
    }
    origins_at(instruction.result) = found;
  };
  for (const auto& [offset, place] : program.constant_nans) {
    origins_at(offset).fill(place);
  }
  for (std::size_t i = 0; i < program.prologue; ++i) {
    follow(program.code[i], false, [] {});
  }
  run_watched(vectors, [&](const compiler::Instruction& instruction, const auto& carry_out) {
    follow(instruction, true, carry_out);
  });
  for (std::size_t channel = 0; channel < 4; ++channel) {
    if (const compiler::Place place = origins_at(program.outputs[channel].offset)[lane & 3]; place.line != 0) {
      return place;
    }
  }
  return {};
}

void Machine::trace(int vectors, int lane, std::size_t most, std::vector<compiler::TracedWord>& words) {
  run_watched(vectors, [&](const compiler::Instruction& instruction, const auto& carry_out) {
    if (instruction.op == compiler::Op::kTrace && words.size() < most) {
      compiler::TracedWord word{.site = instruction.immediate};
      for (int pixel = 0; pixel < 4; ++pixel) {
        word.values[pixel] = operand_word(instruction, 0, (lane & ~3) + pixel);
        word.active[pixel] = operand_word(instruction, 1, (lane & ~3) + pixel) != 0;
      }
      if (word.active != std::array<bool, 4>{}) {
        words.push_back(word);
      }
    }
    carry_out();
  });
}

}  // namespace celrast::CELRAST_ISA
