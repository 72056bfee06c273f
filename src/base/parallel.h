// What the loaders need in order to be quick on large arrays.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

namespace celrast {

inline constexpr std::size_t kBlockSize = 2048;

inline std::size_t block_count(std::size_t count) { return (count + kBlockSize - 1) / kBlockSize; }

/// Calls `work` for 0 to count - 1 in parallel. If some calls throw, the exception of the lowest is the one that
/// comes out. The caller's thread takes no other work meanwhile, so it may hold a lock.
void for_each_index(std::size_t count, const std::function<void(std::size_t)>& work);

/// The same for blocks of kBlockSize indices, which are cut alike whatever the number of threads.
void for_each_block(std::size_t count, const std::function<void(std::size_t begin, std::size_t end)>& work);

/// Page faults cost more than filling the pages does.
void prefault_in_parallel(void* memory, std::size_t bytes);

template <class T>
void make_room(std::vector<T>& values, std::size_t count) {
  values.reserve(count);
  prefault_in_parallel(values.data(), count * sizeof(T));
}

template <class T>
std::vector<T> large_vector(std::size_t count, const T& value = {}) {
  std::vector<T> result;
  // Room for the vertices that seams and creases add; untouched pages cost nothing.
  result.reserve(count + count / 16);
  make_room(result, count);
  result.assign(count, value);
  return result;
}

/// Lowers `target` to `value`, so that the outcome is the same in whatever order threads come.
template <class T>
void lower_to(T& target, T value) {
  T seen = __atomic_load_n(&target, __ATOMIC_RELAXED);
  while (value < seen &&
         !__atomic_compare_exchange_n(&target, &seen, value, true, __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
  }
}

}  // namespace celrast
