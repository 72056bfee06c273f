#include "assets/formats/obj/corner_list.h"

#include "assets/mesh/topology.h"
#include "base/memory.h"

namespace celrast::obj {

void CornerList::reserve(std::size_t count) {
  positions_.reserve(count);
  prefault(positions_.data(), count * sizeof(std::uint32_t));
}

void CornerList::Column::break_pattern(std::uint32_t index, const std::vector<std::uint32_t>& earlier) {
  if (earlier.empty() && index == kNoIndex) {
    absent_ = kNoIndex;
    return;
  }
  listed_.reserve(earlier.capacity());
  prefault(listed_.data(), listed_.capacity() * sizeof(std::uint32_t));
  for (const std::uint32_t position : earlier) {
    listed_.push_back(position | absent_);
  }
  listed_.push_back(index);
}

}  // namespace celrast::obj
