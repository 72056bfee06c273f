#include "base/memory.h"

#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <memory>

namespace celrast {
namespace {

std::size_t page_size() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

/// A fault takes 1 microsecond or less on hardware page tables, and about 10 on shadowed ones.
bool page_faults_are_slow() {
  using Clock = std::chrono::steady_clock;
  constexpr std::size_t kPages = 8;
  void* memory = mmap(nullptr, kPages * page_size(), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) {  // NOLINT(performance-no-int-to-ptr)
    return false;
  }
  Clock::duration quickest = Clock::duration::max();
  for (std::size_t page = 0; page < kPages; ++page) {
    const Clock::time_point start = Clock::now();
    static_cast<volatile char*>(memory)[page * page_size()] = 1;
    quickest = std::min(quickest, Clock::now() - start);
  }
  munmap(memory, kPages * page_size());
  return quickest > std::chrono::microseconds(3);
}

}  // namespace

void prefault([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  if (std::align(page_size(), 4 * page_size(), memory, bytes) != nullptr) {
    madvise(memory, bytes / page_size() * page_size(), MADV_POPULATE_WRITE);
  }
#endif
}

void prefer_huge_pages(void* memory, std::size_t bytes) {
  if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr) {
    static const bool worthwhile = page_faults_are_slow();
    if (worthwhile) {
      madvise(memory, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
    }
  }
}

void retain_heap() {
#ifdef __GLIBC__
  constexpr int kLargestBlock = 32 << 20;  // The most that glibc allows.
  constexpr int kSpare = 64 << 20;
  mallopt(M_MMAP_THRESHOLD, kLargestBlock);
  mallopt(M_TRIM_THRESHOLD, 2 * kSpare);
  mallopt(M_TOP_PAD, kSpare);
  // A block that does not fit makes the heap grow by the spare room, none of which has been touched.
  char* const old_end = static_cast<char*>(sbrk(0));
  void* volatile block = std::malloc(kHugePage);
  std::free(block);
  prefer_huge_pages(old_end, static_cast<std::size_t>(static_cast<char*>(sbrk(0)) - old_end));
#endif
}

}  // namespace celrast
