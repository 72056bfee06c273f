// Compiled alone, since it holds stb_rect_pack.
#include "image/sheet/packing.h"

#include <cmath>
#include <map>
#include <optional>

#include "base/assert.h"

#define STB_RECT_PACK_IMPLEMENTATION
#define STBRP_STATIC
// stb sorts with qsort, which may put rectangles of one size in any order. Ours are sorted already, and keep theirs.
#define STBRP_SORT(rectangles, count, size, compare) static_cast<void>(compare)
#include <stb_rect_pack.h>

namespace celrast {
namespace {

/// One page's worth of items, by stb's skyline packer. Each rectangle has the padding on its left and top.
class PagePacker {
 public:
  PagePacker(std::span<const PackItem> items, const PackRules& rules) : rules_(rules) {
    std::map<int, Size> sizes;
    for (const PackItem& item : items) {
      sizes.emplace(item.content, item.size);
    }
    for (const auto& [content, size] : sizes) {
      rectangles_.push_back({.id = content, .w = size.width + rules.padding, .h = size.height + rules.padding});
      area_ += static_cast<double>(rectangles_.back().w) * rectangles_.back().h;
      widest_ = std::max(widest_, rectangles_.back().w);
    }
    std::ranges::sort(rectangles_, {}, [](const stbrp_rect& r) { return std::tuple(-r.h, -r.w, r.id); });
  }

  /// Packs them into about a square, or wider if that is too tall. Returns whether they fit a page.
  bool pack() {
    const int room = rules_.max_side - rules_.padding;
    if (area_ > static_cast<double>(room) * room) {
      return false;
    }
    const int square = std::clamp(static_cast<int>(std::sqrt(area_) * 1.04), widest_, room);
    return pack_within(square, room) || (square < room && pack_within(room, room));
  }

  /// After pack(): adds the page, and the places of the items that it was made from.
  void add_page(std::span<const PackItem> items, Packing& packing) const {
    std::map<int, Rect> areas;
    Size page;
    for (const stbrp_rect& r : rectangles_) {
      areas[r.id] = {r.x + rules_.padding, r.y + rules_.padding, r.w - rules_.padding, r.h - rules_.padding};
      page = {std::max(page.width, r.x + r.w + rules_.padding), std::max(page.height, r.y + r.h + rules_.padding)};
    }
    for (const PackItem& item : items) {
      packing.places.push_back({static_cast<int>(packing.pages.size()), areas.at(item.content)});
    }
    packing.pages.push_back(page);
  }

 private:
  bool pack_within(int width, int height) {
    stbrp_context context;
    std::vector<stbrp_node> nodes(width);
    stbrp_init_target(&context, width, height, nodes.data(), width);
    return stbrp_pack_rects(&context, rectangles_.data(), static_cast<int>(rectangles_.size())) != 0;
  }

  PackRules rules_;
  std::vector<stbrp_rect> rectangles_;
  double area_ = 0;
  int widest_ = 0;
};

/// Where the group that starts at `first` ends.
std::size_t group_end(std::span<const PackItem> items, std::size_t first) {
  std::size_t end = first;
  while (end < items.size() && items[end].group == items[first].group) {
    ++end;
  }
  return end;
}

/// The greatest count up to `most` that `fits`, or 0. It doubles and then bisects, so the work follows the size of a
/// page and not that of the whole sheet.
template <class Fits>
std::size_t most_that_fit(std::size_t most, const Fits& fits) {
  std::size_t low = 0;
  std::size_t high = 1;
  while (high <= most && fits(high)) {
    low = high;
    high *= 2;
  }
  for (high = std::min(high, most + 1); high - low > 1;) {
    const std::size_t middle = (low + high) / 2;
    (fits(middle) ? low : high) = middle;
  }
  return low;
}

}  // namespace

Packing pack_tightly(std::span<const PackItem> items, const PackRules& rules) {
  Packing packing;
  while (!items.empty()) {
    std::vector<std::size_t> ends{0};
    while (ends.back() < items.size()) {
      ends.push_back(group_end(items, ends.back()));
    }
    const auto fits = [&](std::size_t count) { return PagePacker(items.first(count), rules).pack(); };
    std::size_t count = ends[most_that_fit(ends.size() - 1, [&](std::size_t groups) { return fits(ends[groups]); })];
    if (count == 0) {
      count = most_that_fit(ends[1], fits);
    }
    CELRAST_ASSERT(count > 0);
    PagePacker packer(items.first(count), rules);
    packer.pack();
    packer.add_page(items.first(count), packing);
    items = items.subspan(count);
  }
  return packing;
}

Packing pack_in_rows(std::span<const PackItem> items, const PackRules& rules, int columns) {
  Size step;
  for (const PackItem& item : items) {
    step = {std::max(step.width, item.size.width + rules.padding),
            std::max(step.height, item.size.height + rules.padding)};
  }
  const int most_columns = (rules.max_side - rules.padding) / step.width;
  const int most_rows = (rules.max_side - rules.padding) / step.height;
  CELRAST_ASSERT(most_columns > 0 && most_rows > 0);
  columns = std::min(columns, most_columns);

  Packing packing;
  int row = most_rows;  // The next free one.
  for (std::size_t first = 0, end = 0; first < items.size(); first = end) {
    end = group_end(items, first);
    const int count = static_cast<int>(end - first);
    const int across = std::min(std::max(columns, (count - 1) / most_rows + 1), most_columns);
    if (row + (count - 1) / across + 1 > most_rows) {
      row = most_rows;
    }
    for (int i = 0; i < count; ++i) {
      if (row == most_rows) {
        packing.pages.emplace_back();
        row = 0;
      }
      const Size& size = items[first + i].size;
      const Rect cell{i % across * step.width + rules.padding, row * step.height + rules.padding, size.width,
                      size.height};
      packing.places.push_back({static_cast<int>(packing.pages.size()) - 1, cell});
      Size& page = packing.pages.back();
      page = {std::max(page.width, cell.x + step.width), cell.y + step.height};
      row += i % across == across - 1 || i == count - 1 ? 1 : 0;
    }
  }
  return packing;
}

}  // namespace celrast
