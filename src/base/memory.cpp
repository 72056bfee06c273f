#include "base/memory.h"

#include <malloc.h>
#include <sched.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <memory>

namespace celrast {
namespace {

std::size_t page_size() { return static_cast<std::size_t>(sysconf(_SC_PAGESIZE)); }

/// A fault takes 1 microsecond or less on hardware page tables, and about 10 on shadowed ones.
bool time_page_faults() {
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

bool page_faults_are_slow() {
  static const bool slow = time_page_faults();
  return slow;
}

#ifdef __GLIBC__
constexpr int kSpareHeap = 64 << 20;

/// Makes all that a usual run allocates come from huge pages. Room that is never touched costs only addresses.
void move_heap_to_huge_pages() {
  // Other threads' heaps would have small pages. Two threads can share one, but more might wait for its lock.
  constexpr int kMostSharingThreads = 2;
  cpu_set_t processors;
  if (sched_getaffinity(0, sizeof processors, &processors) == 0 && CPU_COUNT(&processors) <= kMostSharingThreads) {
    mallopt(M_ARENA_MAX, 1);
  }
  rlimit addresses{};
  const bool unlimited = getrlimit(RLIMIT_AS, &addresses) == 0 && addresses.rlim_cur == RLIM_INFINITY;
  const int room = unlimited ? 4 * kSpareHeap : kSpareHeap;
  mallopt(M_TRIM_THRESHOLD, room + kSpareHeap);
  mallopt(M_TOP_PAD, room);
  // A block that does not fit makes the heap grow by that room.
  char* const old_end = static_cast<char*>(sbrk(0));
  void* volatile block = std::malloc(kHugePage / 2);
  const auto start = reinterpret_cast<std::uintptr_t>(block);
  std::free(block);
  mallopt(M_TOP_PAD, kSpareHeap);
  prefer_huge_pages(old_end, static_cast<std::size_t>(static_cast<char*>(sbrk(0)) - old_end));
  // What lies before the first huge page is taken, and never touched or freed.
  const std::uintptr_t first_huge = (reinterpret_cast<std::uintptr_t>(old_end) + kHugePage - 1) / kHugePage * kHugePage;
  if (start < first_huge && first_huge - start < 2 * kHugePage) {
    [[maybe_unused]] static void* volatile const skipped = std::malloc(first_huge - start);
  }
}
#endif

}  // namespace

void prefault([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_POPULATE_WRITE
  if (std::align(page_size(), 4 * page_size(), memory, bytes) != nullptr) {
    madvise(memory, bytes / page_size() * page_size(), MADV_POPULATE_WRITE);
  }
#endif
}

void prefer_huge_pages(void* memory, std::size_t bytes) {
  if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr && page_faults_are_slow()) {
    madvise(memory, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
  }
}

void retain_heap() {
#ifdef __GLIBC__
  constexpr int kLargestBlock = 32 << 20;  // The most that glibc allows.
  mallopt(M_MMAP_THRESHOLD, kLargestBlock);
  mallopt(M_TRIM_THRESHOLD, 2 * kSpareHeap);
  mallopt(M_TOP_PAD, kSpareHeap);
  if (page_faults_are_slow()) {
    move_heap_to_huge_pages();
  }
#endif
}

}  // namespace celrast
