// Drawing small scenes, and reading their pixels.
#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <random>
#include <string>

#include "base/vector.h"
#include "celrast/celrast.h"
#include "support/catch.h"
#include "support/folder.h"

template <>
struct Catch::StringMaker<celrast::Pixel> {
  static std::string convert(celrast::Pixel p) { return fmt::format("({}, {}, {}, {})", p.r, p.g, p.b, p.a); }
};

namespace celrast::test {

inline Image draw(const std::string& toml, const RenderOptions& options = {}) {
  return render(Scene::parse(toml), options);
}

/// The start of a scene in which x and y are pixels from the bottom-left corner, and colours are not converted.
/// It ends inside [image].
inline std::string flat_view(int width, int height, int samples = 1, std::string_view background = "#000") {
  return fmt::format(
      "[camera]\nprojection = 'orthographic'\nposition = [{0}, {1}, 512]\ntarget = [{0}, {1}, 0]\northo_height = "
      "{3}\nnear = 1\nfar = 1024\n"
      "[image]\nwidth = {2}\nheight = {3}\nsamples = {4}\nbackground = '{5}'\ncolor_space = 'gamma'\n",
      width / 2.0, height / 2.0, width, height, samples, background);
}

inline double encode_srgb(double x) { return x <= 0.0031308 ? 12.92 * x : 1.055 * std::pow(x, 1 / 2.4) - 0.055; }
inline double decode_srgb(double x) { return x <= 0.04045 ? x / 12.92 : std::pow((x + 0.055) / 1.055, 2.4); }

/// How far a pixel is from a colour in [0, 1], in levels.
inline double levels_off(Pixel pixel, const Double3& color) {
  const auto off = [](int level, double value) { return std::abs(level - 255 * std::clamp(value, 0.0, 1.0)); };
  return std::max({off(pixel.r, color.x), off(pixel.g, color.y), off(pixel.b, color.z)});
}

template <class Visit>
void for_each_pixel(const Image& image, const Visit& visit) {
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      visit(x, y, image(x, y));
    }
  }
}

template <class Test>
int count_pixels(const Image& image, const Test& test) {
  int count = 0;
  for_each_pixel(image, [&](int x, int y, Pixel pixel) { count += test(x, y, pixel) ? 1 : 0; });
  return count;
}

/// Writes a picture whose pixel (x, y), from the top-left, is `color(x, y)`.
template <class Color>
void write_picture(const std::filesystem::path& file, int width, int height, const Color& color) {
  Image image(width, height, PixelFormat::kRgba, {});
  for_each_pixel(image, [&](int x, int y, Pixel /*old*/) { image(x, y) = color(x, y); });
  write_png(image, file);
}

/// The same numbers with every standard library, which its distributions do not promise.
class Random {
 public:
  explicit Random(std::uint32_t seed) : engine_(seed) {}
  double between(double low, double high) {
    return low + (high - low) * (static_cast<double>(engine_()) / 4294967296.0);
  }
  int below(int count) { return static_cast<int>(engine_() % count); }

 private:
  std::mt19937 engine_;
};

/// The rays of a perspective camera with +Y up, worked out apart from the library's.
struct PinholeCamera {
  Double3 position;
  Double3 target;
  double fov = 0;
  int width = 0;
  int height = 0;

  /// The start of a scene. It ends inside [camera].
  std::string toml(int samples = 1, std::string_view background = "#000") const {
    return fmt::format(
        "[image]\nwidth = {}\nheight = {}\nsamples = {}\nbackground = '{}'\ncolor_space = 'gamma'\n"
        "[camera]\nposition = [{}, {}, {}]\ntarget = [{}, {}, {}]\nfov = {}\n",
        width, height, samples, background, position.x, position.y, position.z, target.x, target.y, target.z, fov);
  }

  /// One unit long along the view axis.
  Double3 ray(double x, double y) const {
    const Double3 forward = normalize(target - position);
    const Double3 right = normalize(cross(forward, {0, 1, 0}));
    const double per_pixel = 2 * std::tan(fov / 360 * M_PI) / height;
    return forward + right * ((x - width / 2.0) * per_pixel) + cross(right, forward) * ((height / 2.0 - y) * per_pixel);
  }
};

}  // namespace celrast::test
