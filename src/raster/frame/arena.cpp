#include "raster/frame/arena.h"

#include <algorithm>
#include <new>

#include "base/memory.h"

namespace celrast {
namespace {

constexpr std::size_t kShare = std::size_t{128} << 10U;
constexpr std::size_t kFirstSlab = 4 * kShare;
constexpr std::size_t kAlignment = 4096;

constexpr std::size_t round_up(std::size_t bytes, std::size_t unit) { return (bytes + unit - 1) / unit * unit; }

}  // namespace

std::span<std::byte> MemoryPool::take(std::size_t bytes) {
  bytes = round_up(bytes, kShare);
  taken_ += bytes;
  std::unique_lock lock(mutex_);
  while (slab_ < slabs_.size() && used_ + bytes > slabs_[slab_].size) {
    ++slab_;
    used_ = 0;
  }
  if (slab_ == slabs_.size()) {
    // Slabs grow, so that a small picture takes little and a large one makes few calls. All but the first are made of
    // whole huge pages, one of which takes longer to clear than a small picture takes to draw.
    const bool small = slab_ == 0 && bytes <= kFirstSlab;
    const std::size_t size =
        small ? kFirstSlab : std::max(round_up(bytes, kHugePage), kHugePage << std::min<std::size_t>(slab_ / 2, 4));
    std::unique_ptr<std::byte, Free> memory(
        static_cast<std::byte*>(std::aligned_alloc(small ? kAlignment : kHugePage, size)));
    if (!memory) {
      throw std::bad_alloc();
    }
    prefer_huge_pages(memory.get(), size);
    slabs_.push_back({std::move(memory), size});
  }
  Slab& slab = slabs_[slab_];
  const std::span share(slab.memory.get() + used_, bytes);
  used_ += bytes;
  if (used_ > slab.touched) {
    slab.touched = used_;
    lock.unlock();
    prefault(share.data(), share.size());
  }
  return share;
}

void MemoryPool::recycle() {
  taken_ = 0;
  slab_ = 0;
  used_ = 0;
}

}  // namespace celrast
