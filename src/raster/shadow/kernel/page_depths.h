// The depth test for a page of a shadow map. Only the nearest depth is kept, so the order of triangles is free. Those
// that are likely to hide others are drawn first, and what they hide is never scanned.
#pragma once

#include <vector>

#include "raster/tile/kernel/hi_z.h"

namespace celrast::CELRAST_ISA {

class PageDepths {
 public:
  /// Fills the tile's nearness. It has one sample. The triangles of each group end up in another order.
  void draw(Tile& tile, HiZ& scratch);

 private:
  /// The triangles of a group that face the light, or those that do not.
  struct Side {
    Group group;
    bool back;
    float nearest;  ///< Of their first corners.
  };

  void split(Tile& tile, const Group& group);

  std::vector<Side> sides_;
  std::vector<const Triangle*> backs_;
};

}  // namespace celrast::CELRAST_ISA
