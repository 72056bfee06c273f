#include "base/parallel.h"

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

#include "base/memory.h"

namespace celrast {

void for_each_index(std::size_t count, const std::function<void(std::size_t)>& work) {
  if (count <= 1) {
    if (count == 1) {
      work(0);
    }
    return;
  }
  std::mutex mutex;
  std::atomic<std::size_t> first_failure = count;
  std::exception_ptr failure;
  const auto attempt = [&](std::size_t index) {
    try {
      if (index < first_failure) {
        work(index);
      }
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (index < first_failure) {
        first_failure = index;
        failure = std::current_exception();
      }
    }
  };
  // Its own context: were the caller's cancelled, a half-built asset would pass for a whole one.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::this_task_arena::isolate([&] { tbb::parallel_for(std::size_t{0}, count, attempt, context); });
  if (failure) {
    std::rethrow_exception(failure);
  }
}

void for_each_block(std::size_t count, const std::function<void(std::size_t, std::size_t)>& work) {
  for_each_index(block_count(count),
                 [&](std::size_t block) { work(block * kBlockSize, std::min(count, (block + 1) * kBlockSize)); });
}

void prefault_in_parallel(void* memory, std::size_t bytes) {
  constexpr std::size_t kShare = std::size_t{512} << 10U;
  prefer_huge_pages(memory, bytes);
  for_each_index((bytes + kShare - 1) / kShare, [&](std::size_t i) {
    prefault(static_cast<std::byte*>(memory) + i * kShare, std::min(kShare, bytes - i * kShare));
  });
}

}  // namespace celrast
