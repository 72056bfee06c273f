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
constexpr std::string_view isa_name(Isa isa) {
  switch (isa) {
    case Isa::kSse4:
      return "sse4";
    case Isa::kAvx2:
      return "avx2";
    case Isa::kAvx512:
      return "avx512";
    case Isa::kNeon:
      return "neon";
    case Isa::kBest:
      break;
  }
  return "best";
}

/// Whether the build has kernels for it. CMake's CELRAST_ISAS lists them by name.
constexpr bool is_built(Isa isa) {
  return std::string_view(CELRAST_BUILT_ISAS).find(isa_name(isa)) != std::string_view::npos;
}

constexpr bool is_any_built_from(Isa isa) {
  return isa <= Isa::kNeon && (is_built(isa) || is_any_built_from(static_cast<Isa>(static_cast<int>(isa) + 1)));
}

/// Calls `call.template operator()<I>()` with the I that `isa` stands for: the way into a kernel's entry point.
template <Isa kIsa = Isa::kSse4, class Call>
auto with_isa(Isa isa, const Call& call) {
  constexpr auto kNext = static_cast<Isa>(static_cast<int>(kIsa) + 1);
  if constexpr (!is_built(kIsa)) {
    return with_isa<kNext>(isa, call);
  } else {
    if constexpr (is_any_built_from(kNext)) {
      if (supported_isas()[isa_index(isa)] != kIsa) {
        return with_isa<kNext>(isa, call);
      }
    }
    return call.template operator()<kIsa>();
  }
}

}  // namespace celrast
