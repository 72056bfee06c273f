// Chooses a palette for pictures.
#pragma once

#include <unordered_map>

#include "image/palette/palette.h"

namespace celrast {

/// How often each colour occurs among the solid pixels of some pictures.
class ColorHistogram {
 public:
  void add(const Image& picture);

  /// How many different colours there are.
  std::size_t size() const { return counts_.size(); }

  /// At most `count` colours, dark to light: the pictures' own if they have no more, and otherwise the centres of
  /// clusters in Oklab. Small areas of a colour of their own, such as eyes, count for more than their size. The result
  /// does not depend on the order in which pictures were added. No cluster is started within `spacing` of another, so
  /// pictures of few hues get fewer colours, and not many that look alike.
  std::vector<Pixel> choose(int count, float spacing = 0) const;

 private:
  std::unordered_map<std::uint32_t, std::int64_t> counts_;  ///< By rgb_bits().
};

}  // namespace celrast
