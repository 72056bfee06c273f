#include "image/rect.h"

#include "base/assert.h"

namespace celrast {

Rect intersect(const Rect& a, const Rect& b) {
  const int x = std::max(a.x, b.x);
  const int y = std::max(a.y, b.y);
  const Rect common{x, y, std::min(a.x + a.width, b.x + b.width) - x, std::min(a.y + a.height, b.y + b.height) - y};
  return common.empty() ? Rect{} : common;
}

Rect enclose(const Rect& a, const Rect& b) {
  if (a.empty() || b.empty()) {
    return b.empty() ? a : b;
  }
  const int x = std::min(a.x, b.x);
  const int y = std::min(a.y, b.y);
  return {x, y, std::max(a.x + a.width, b.x + b.width) - x, std::max(a.y + a.height, b.y + b.height) - y};
}

Image crop(const Image& image, const Rect& part) {
  CELRAST_ASSERT(!part.empty() && intersect(part, whole_rect(image)) == part);
  Image copy = Image::uninitialized(part.width, part.height, image.format());
  for (int y = 0; y < part.height; ++y) {
    std::copy_n(&image(part.x, part.y + y), part.width, &copy(0, y));
  }
  return copy;
}

void paste(const Image& picture, Image& onto, int x, int y) {
  CELRAST_ASSERT(x >= 0 && y >= 0 && x + picture.width() <= onto.width() && y + picture.height() <= onto.height());
  for (int row = 0; row < picture.height(); ++row) {
    std::copy_n(&picture(0, row), picture.width(), &onto(x, y + row));
  }
}

}  // namespace celrast
