// Which vertices are the same, and which corners meet at each.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "assets/mesh/corners.h"
#include "assets/mesh/mesh.h"
#include "base/parallel.h"
#include "base/vector.h"

namespace celrast {

inline constexpr std::uint32_t kNoIndex = 0xFFFFFFFF;

inline std::uint64_t mix_hash(std::uint64_t hash, std::uint32_t word) {
  hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
  return hash ^ (hash >> 29U);
}

inline std::uint64_t mix_hash(std::uint64_t hash, const Float3& vector) {
  for (const float value : {vector.x, vector.y, vector.z}) {
    hash = mix_hash(hash, std::bit_cast<std::uint32_t>(value + 0.0F));  // The sum makes -0 into 0.
  }
  return hash;
}

/// For each of `count` items, the first item that equals it.
template <class Hash, class Equal>
std::vector<std::uint32_t> first_equal(std::size_t count, const Hash& hash, const Equal& equal) {
  std::vector<std::uint32_t> table = large_vector(std::bit_ceil(count + count / 2 + 1), kNoIndex);
  std::vector<std::uint32_t> result = large_vector<std::uint32_t>(count);
  const auto mask = static_cast<std::uint32_t>(table.size() - 1);
  for_each_block(count, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      result[i] = static_cast<std::uint32_t>(hash(i) >> 32U) & mask;
      __builtin_prefetch(&table[result[i]]);
    }
    for (auto i = static_cast<std::uint32_t>(begin); i < end; ++i) {
      for (std::uint32_t& slot = result[i];; slot = (slot + 1) & mask) {
        std::uint32_t held = kNoIndex;
        if (__atomic_compare_exchange_n(&table[slot], &held, i, false, __ATOMIC_RELAXED, __ATOMIC_RELAXED)) {
          break;
        }
        if (equal(held, i)) {
          lower_to(table[slot], i);
          break;
        }
      }
    }
  });
  for_each_block(count, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) {
      result[i] = table[result[i]];
    }
  });
  return result;
}

/// For each vertex, the first one at the same position.
std::vector<std::uint32_t> weld_positions(std::span<const Float4> positions);

/// What Mesh::across_edges() keeps, for a mesh that is still being edited.
std::vector<std::uint32_t> match_edges(const Mesh& mesh);

/// A mesh's corners, filed under vertices by a counting sort.
class CornerLists {
 public:
  /// `vertex_of` has a vertex for each corner, or kNoIndex to leave the corner out.
  CornerLists(const Mesh& mesh, std::span<const std::uint32_t> vertex_of);

  /// In rising order. A scan numbers its triangles in no useful order, so this also starts to fetch the triangles of
  /// the vertices that come next.
  std::span<const std::uint32_t> at(std::size_t vertex) const {
    constexpr std::size_t kAhead = 32;
    for (std::size_t i = starts_[vertex] + kAhead; i < std::min(starts_[vertex + 1] + kAhead, corners_.size()); ++i) {
      __builtin_prefetch(&indices_[corners_[i]]);
    }
    return {corners_.data() + starts_[vertex], corners_.data() + starts_[vertex + 1]};
  }

 private:
  const std::uint32_t* indices_;
  std::vector<std::uint32_t> starts_;
  std::vector<std::uint32_t> corners_;
};

/// What `value_of(corner)` gives for each of a mesh's corners.
template <class ValueOf>
std::vector<std::uint32_t> map_corners(const Mesh& mesh, const ValueOf& value_of) {
  std::vector<std::uint32_t> values = large_vector<std::uint32_t>(mesh.indices.size());
  for_each_block(values.size(), [&](std::size_t begin, std::size_t end) {
    for (auto corner = static_cast<std::uint32_t>(begin); corner < end; ++corner) {
      values[corner] = value_of(corner);
    }
  });
  return values;
}

}  // namespace celrast
