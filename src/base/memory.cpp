#include "base/memory.h"

#include <sys/mman.h>
#include <unistd.h>

#include <memory>

namespace celrast {

void prefault([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  static const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  if (std::align(page, 16 * page, memory, bytes) != nullptr) {
    madvise(memory, bytes / page * page, MADV_POPULATE_WRITE);
  }
#endif
}

}  // namespace celrast
