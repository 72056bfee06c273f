// celrast against OpenGL's pictures of the same scenes.
#include "support/drawing.h"

namespace celrast::test {
namespace {

struct Allowance {
  double levels;
  double percent;
  int shift;  ///< Pixels by which an edge may move.
};

Allowance allowance_for(const std::string& name) {
  return name.starts_with("shadow")    ? Allowance{4, 0.4, 1}
         : name.starts_with("texture") ? Allowance{4, 0.05, 0}
         : name.starts_with("msaa")    ? Allowance{2, 0.08, 0}
                                       : Allowance{2, 0.06, 0};
}

double premultiplied(Pixel p, int channel) {
  return channel == 3 ? p.a : (channel == 0 ? p.r : channel == 1 ? p.g : p.b) * (p.a / 255.0);
}

/// Whether a pixel lies outside the range of the reference's pixels round it.
bool is_off(Pixel pixel, const Image& reference, int x, int y, const Allowance& allowance) {
  for (int channel = 0; channel < 4 && pixel != reference(x, y); ++channel) {
    double low = 255;
    double high = 0;
    for (int v = std::max(y - allowance.shift, 0); v <= std::min(y + allowance.shift, reference.height() - 1); ++v) {
      for (int u = std::max(x - allowance.shift, 0); u <= std::min(x + allowance.shift, reference.width() - 1); ++u) {
        low = std::min(low, premultiplied(reference(u, v), channel));
        high = std::max(high, premultiplied(reference(u, v), channel));
      }
    }
    if (premultiplied(pixel, channel) < low - allowance.levels ||
        premultiplied(pixel, channel) > high + allowance.levels) {
      return true;
    }
  }
  return false;
}

}  // namespace

TEST_CASE("every scene matches OpenGL's picture") {
  int scenes = 0;
  for (std::filesystem::path file : std::filesystem::recursive_directory_iterator(source_path("tests/conformance"))) {
    if (file.extension() != ".toml") {
      continue;
    }
    INFO(file);
    ++scenes;
    const Image image = render(Scene::load(file));
    const Image reference = read_png(file.replace_extension("png"));
    REQUIRE(std::pair(image.width(), image.height()) == std::pair(reference.width(), reference.height()));
    const Allowance allowance = allowance_for(file.stem().string());
    const int off =
        count_pixels(image, [&](int x, int y, Pixel pixel) { return is_off(pixel, reference, x, y, allowance); });
    CHECK(100.0 * off / (image.width() * image.height()) <= allowance.percent);
  }
  CHECK(scenes == 40);
}

}  // namespace celrast::test
