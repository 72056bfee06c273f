#include "shading/compiler/ir/program.h"

#include "base/assert.h"
#include "celrast/error.h"
#include "simd/isa.h"

namespace celrast::compiler {

std::string place_text(std::span<const std::string> files, Place place) {
  const std::string& file = files[place.file < files.size() ? place.file : 0];
  return place.line == 0 ? file : file + ":" + std::to_string(place.line);
}

void throw_endless_loop(const Program& program, Place place) {
  throw Error(place_text(program.files, place) + ": this loop does not end within the limit of " +
              std::to_string(kMostIterations) + " iterations for one pixel");
}

std::byte* register_memory(std::size_t bytes) {
  struct alignas(kUniformBytes) Line {
    std::array<std::byte, kUniformBytes> bytes;
  };
  thread_local std::vector<Line> memory;
  if (memory.size() * sizeof(Line) < bytes) {
    memory.assign(bytes / sizeof(Line) + 1, {});
  }
  return reinterpret_cast<std::byte*>(memory.data());
}

Word evaluate(Op op, const std::array<Word, 4>& operands) {
  CELRAST_ASSERT(is_pure(op));
  return with_isa(supported_isas().front(), [&]<Isa kChosen>() { return evaluate_for_isa<kChosen>(op, operands); });
}

}  // namespace celrast::compiler
