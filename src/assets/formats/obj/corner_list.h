#pragma once

#include <cstdint>
#include <vector>

namespace celrast::obj {

/// Indices from 0, which are in range. A uv or normal may be kNoIndex.
struct Corner {
  std::uint32_t position;
  std::uint32_t uv;
  std::uint32_t normal;
  friend bool operator==(const Corner&, const Corner&) = default;
};

/// The corners of faces. Most exporters give a corner's uv and normal the number of its position, or none at all, and
/// for as long as that holds only the positions take memory.
class CornerList {
 public:
  void reserve(std::size_t count);
  std::size_t size() const { return positions_.size(); }

  void add(std::uint32_t position, std::uint32_t uv, std::uint32_t normal) {
    uvs_.add(uv, position, positions_);
    normals_.add(normal, position, positions_);
    positions_.push_back(position);
  }

  Corner operator[](std::size_t i) const {
    return {positions_[i], uvs_.at(i, positions_[i]), normals_.at(i, positions_[i])};
  }

 private:
  class Column {
   public:
    std::uint32_t at(std::size_t i, std::uint32_t position) const {
      return listed_.empty() ? position | absent_ : listed_[i];
    }

    void add(std::uint32_t index, std::uint32_t position, const std::vector<std::uint32_t>& earlier) {
      if (!listed_.empty()) {
        listed_.push_back(index);
      } else if (index != (position | absent_)) {
        break_pattern(index, earlier);
      }
    }

   private:
    void break_pattern(std::uint32_t index, const std::vector<std::uint32_t>& earlier);

    std::vector<std::uint32_t> listed_;
    std::uint32_t absent_ = 0;  ///< While nothing is listed: kNoIndex if the corners have none, and otherwise 0.
  };

  std::vector<std::uint32_t> positions_;
  Column uvs_;
  Column normals_;
};

}  // namespace celrast::obj
