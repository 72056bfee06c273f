// The instruction sets that this build has code for, and this processor can run.
#pragma once

#include <cstddef>
#include <span>
#include <string_view>

#include "celrast/render_options.h"

namespace celrast {

/// From slowest to fastest. Throws Error if there is none.
std::span<const Isa> supported_isas();

/// Where `isa` stands in supported_isas(); kBest is the last. Throws Error if it is not there.
std::size_t isa_index(Isa isa);

/// "sse4", "avx2", "avx512", "neon" or "best".
std::string_view isa_name(Isa isa);

/// Calls `call.template operator()<I>()` with the I that `isa` stands for: the way into a kernel's entry point.
template <class Call>
auto with_isa(Isa isa, const Call& call) {
  [[maybe_unused]] const Isa chosen = supported_isas()[isa_index(isa)];
#if defined(__aarch64__)
  return call.template operator()<Isa::kNeon>();
#else
  if (chosen == Isa::kAvx512) {
    return call.template operator()<Isa::kAvx512>();
  }
  return chosen == Isa::kAvx2 ? call.template operator()<Isa::kAvx2>() : call.template operator()<Isa::kSse4>();
#endif
}

}  // namespace celrast
