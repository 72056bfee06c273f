#include "scene/auto/viewpoint.h"

#include <algorithm>
#include <cstdlib>
#include <vector>
#include "scene/camera/camera.h"

namespace celrast {
namespace {

/// How much there is to see in a picture: the sum of the differences between neighbouring pixels, each capped so that
/// many faint lines count for more than one strong one.
int detail_in(const Image& image) {
  constexpr int kLeast = 6;
  constexpr int kMost = 48;
  const auto change = [&](Pixel a, Pixel b) {
    const int most = std::max({std::abs(a.r - b.r), std::abs(a.g - b.g), std::abs(a.b - b.b), std::abs(a.a - b.a)});
    return most < kLeast ? 0 : std::min(most, kMost);
  };
  int detail = 0;
  for (int y = 1; y < image.height(); ++y) {
    for (int x = 1; x < image.width(); ++x) {
      detail += change(image(x, y), image(x - 1, y)) + change(image(x, y), image(x, y - 1));
    }
  }
  return detail;
}

}  // namespace

double elevation_for(const Double3& size, bool machined) {
  const double narrower = std::min(size.x, size.z);
  if (size.y < 0.2 * narrower) {
    return 45;
  }
  return size.y < 0.5 * narrower || machined ? 30 : kDefaultElevation;
}

double most_telling_azimuth(const Double3& size, const std::function<Image(double azimuth)>& draw) {
  constexpr double kMuchMore = 1.4;
  constexpr double kLong = 2.5;
  const double first = size.z > kLong * size.x ? 90 - kDefaultAzimuth : kDefaultAzimuth;
  // A long model is never seen end on, however much of the picture it would fill.
  const bool is_long = std::max(size.x, size.z) > kLong * std::min(size.x, size.z);
  double best = first;
  double most = kMuchMore * detail_in(draw(best));
  for (const double azimuth : is_long ? std::vector{first + 180} : std::vector{first + 180, first + 90, first + 270}) {
    if (const double detail = detail_in(draw(azimuth)); detail > most) {
      best = azimuth;
      most = detail;
    }
  }
  return best;
}

}  // namespace celrast
