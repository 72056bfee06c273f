#include "simd/isa.h"

#include <algorithm>
#include <string>
#include <vector>

#include "celrast/error.h"

namespace celrast {
namespace {

/// Mirrors the compiler flags in cmake/Kernels.cmake.
std::vector<Isa> detect() {
#if defined(__aarch64__)
  return {Isa::kNeon};
#else
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("sse4.2") || !__builtin_cpu_supports("popcnt")) {
    throw Error("this processor lacks SSE4.2, the least that celrast needs");
  }
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2") ||
      !__builtin_cpu_supports("fma")) {
    return {Isa::kSse4};
  }
  if (!__builtin_cpu_supports("avx512f") || !__builtin_cpu_supports("avx512vl") ||
      !__builtin_cpu_supports("avx512dq") || !__builtin_cpu_supports("avx512bw")) {
    return {Isa::kSse4, Isa::kAvx2};
  }
  return {Isa::kSse4, Isa::kAvx2, Isa::kAvx512};
#endif
}

}  // namespace

std::span<const Isa> supported_isas() {
  static const std::vector<Isa> isas = [] {
    std::vector<Isa> usable = detect();
    std::erase_if(usable, [](Isa isa) { return !is_built(isa); });
    if (usable.empty()) {
      throw Error("this build is only for " CELRAST_BUILT_ISAS ", which this processor lacks");
    }
    return usable;
  }();
  return isas;
}

std::size_t isa_index(Isa isa) {
  const std::span<const Isa> isas = supported_isas();
  if (isa == Isa::kBest) {
    return isas.size() - 1;
  }
  const auto found = std::find(isas.begin(), isas.end(), isa);
  if (found == isas.end()) {
    std::string message = "this processor cannot run " + std::string(isa_name(isa)) + "; it has";
    for (const Isa other : isas) {
      message.append(" ").append(isa_name(other));
    }
    throw Error(message);
  }
  return static_cast<std::size_t>(found - isas.begin());
}

}  // namespace celrast
