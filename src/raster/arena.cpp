#include "raster/arena.h"

#include <sys/mman.h>

#include <algorithm>
#include <new>

namespace celrast {
namespace {

constexpr std::size_t kShare = std::size_t{128} << 10U;
constexpr std::size_t kHugePage = std::size_t{2} << 20U;

constexpr std::size_t round_up(std::size_t bytes, std::size_t unit) { return (bytes + unit - 1) / unit * unit; }

}  // namespace

std::span<std::byte> MemoryPool::take(std::size_t bytes) {
  bytes = round_up(bytes, kShare);
  const std::scoped_lock lock(mutex_);
  while (slab_ < slabs_.size() && used_ + bytes > slabs_[slab_].size) {
    ++slab_;
    used_ = 0;
  }
  if (slab_ == slabs_.size()) {
    // Slabs grow, so that a small picture takes little and a large one makes few calls.
    const std::size_t size = std::max(round_up(bytes, kHugePage), kHugePage << std::min<std::size_t>(slab_ / 2, 4));
    std::unique_ptr<std::byte, Free> memory(static_cast<std::byte*>(std::aligned_alloc(kHugePage, size)));
    if (!memory) {
      throw std::bad_alloc();
    }
    madvise(memory.get(), size, MADV_HUGEPAGE);  // A hint: page faults are most of a first frame's time.
    slabs_.push_back({std::move(memory), size});
  }
  used_ += bytes;
  return {slabs_[slab_].memory.get() + used_ - bytes, bytes};
}

void MemoryPool::recycle() {
  slab_ = 0;
  used_ = 0;
}

}  // namespace celrast
