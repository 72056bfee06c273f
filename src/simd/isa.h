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

}  // namespace celrast
