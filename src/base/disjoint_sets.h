#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

namespace celrast {

/// A union-find forest over the indices below a count. Each starts in a set of its own.
template <class Index>
class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), Index{0}); }

  /// The member that stands for the whole set.
  Index root(Index member) {
    while (parents_[member] != member) {
      member = parents_[member] = parents_[parents_[member]];
    }
    return member;
  }

  /// The joined set keeps the root of `a`.
  void join(Index a, Index b) {
    const Index kept = root(a);
    parents_[root(b)] = kept;
  }

 private:
  std::vector<Index> parents_;
};

}  // namespace celrast
