// Places the frames of a sprite sheet on its pages.
#pragma once

#include <span>
#include <vector>

#include "image/rect.h"

namespace celrast {

struct Size {
  int width = 0;
  int height = 0;
};

/// A picture to be placed. Those with the same `content` are alike.
struct PackItem {
  Size size;
  int content = 0;
  int group = 0;  ///< The items of an animation follow each other and have one group.
};

struct PackRules {
  int max_side = 0;  ///< Of a page.
  int padding = 0;   ///< Between items, and round the page.
};

struct Placement {
  int page = 0;
  Rect area;
};

/// Items go on pages in their order, and a group is split only if it does not fit a page of its own.
struct Packing {
  std::vector<Size> pages;
  std::vector<Placement> places;  ///< One for each item.
};

/// As tightly as it can, with items that are alike stored once on each page. Every item must fit a page.
Packing pack_tightly(std::span<const PackItem> items, const PackRules& rules);

/// In a grid of equal cells, in which each group starts a row. Rows have `columns` cells, or as many as fit.
Packing pack_in_rows(std::span<const PackItem> items, const PackRules& rules, int columns);

}  // namespace celrast
