// A bump allocator for one frame. Memory is handed out by moving a pointer, is freed all at once, and is kept for the
// next frame.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

namespace celrast {

/// Shared by the threads of one rasterizer.
class MemoryPool {
 public:
  /// At least `bytes`, aligned for any vector.
  std::span<std::byte> take(std::size_t bytes);
  /// Everything that was taken is free again.
  void recycle();
  /// Bytes, since the last recycle().
  std::size_t taken() const { return taken_.load(std::memory_order_relaxed); }

 private:
  struct Free {
    void operator()(std::byte* memory) const { std::free(memory); }
  };
  struct Slab {
    std::unique_ptr<std::byte, Free> memory;
    std::size_t size;
    std::size_t touched = 0;
  };

  std::mutex mutex_;
  std::vector<Slab> slabs_;
  std::size_t slab_ = 0;
  std::size_t used_ = 0;
  std::atomic<std::size_t> taken_ = 0;
};

/// One thread's share of a pool.
class Arena {
 public:
  explicit Arena(MemoryPool& pool) : pool_(pool) {}

  /// Uninitialised, and aligned to at least 16 bytes.
  template <class T>
  T* allocate(std::size_t count = 1) {
    const std::size_t bytes =
        (count * sizeof(T) + 15) / 16 * 16;  // NOLINT(bugprone-sizeof-expression): T may be a pointer
    if constexpr (alignof(T) > 16) {
      free_ = free_.last(free_.size() / alignof(T) * alignof(T));  // It ends on a boundary of every size.
    }
    if (bytes > free_.size()) {
      free_ = pool_.take(bytes);
    }
    void* memory = free_.data();
    free_ = free_.subspan(bytes);
    return static_cast<T*>(memory);
  }

  /// To be called when the pool is recycled.
  void forget() { free_ = {}; }

 private:
  MemoryPool& pool_;
  std::span<std::byte> free_;
};

}  // namespace celrast
