#include "base/checksum.h"

#include <isa-l/crc.h>
#include <isa-l/crc64.h>

#include "base/bytes.h"

namespace celrast {
namespace {

/// ISA-L 2.30 chooses its carry-less code on any processor with SSE4.2, though Nehalem and the x86-64-v2 processors of
/// many virtual machines lack that instruction.
bool has_carryless_multiply() {
#if defined(__x86_64__)
  return static_cast<bool>(__builtin_cpu_supports("pclmul"));
#else
  return true;
#endif
}

}  // namespace

std::uint32_t crc32_of(std::string_view bytes, std::uint32_t sum) {
  return has_carryless_multiply() ? crc32_gzip_refl(sum, data_of(bytes), bytes.size())
                                  : crc32_gzip_refl_base(sum, const_cast<std::uint8_t*>(data_of(bytes)), bytes.size());
}

std::uint64_t crc64_of(std::string_view bytes, std::uint64_t sum) {
  return (has_carryless_multiply() ? crc64_ecma_refl : crc64_ecma_refl_base)(sum, data_of(bytes), bytes.size());
}

}  // namespace celrast
