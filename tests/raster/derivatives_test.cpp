#include "probe.h"
#include "raster/rasterizer.h"
#include "scene/load.h"
#include "simd/isa.h"
#include "support/drawing.h"

namespace celrast::test {

// The fine derivatives of x * y are y and x at the pixel itself. Coarse ones would be the same all over a quad, and
// without helper lanes those of a triangle smaller than a quad would be anything.
TEST_CASE("derivatives are fine, at odd sizes and on triangles smaller than a pixel") {
  const auto [width, height] = GENERATE(std::pair{1, 1}, std::pair{3, 5}, std::pair{67, 35}, std::pair{129, 71});
  const int segments = GENERATE(1, 200);
  const int samples = GENERATE(1, 4);
  const TemporaryFolder folder;
  const std::string plane = fmt::format(
      "[[objects]]\nshape = 'plane'\nsegments = {}\nrotation = [90, 0, 20]\nscale = 120\nposition = [60, 30, 0]",
      segments);
  AssetCache cache;
  Frame frame =
      load_scene({.input = folder.write("plane.toml", flat_view(width, height, samples) + plane)}, cache).frame;

  auto material = std::make_shared<Material>();
  const Float3 to_whole_numbers = to_float(frame.camera.position) + Float3{0.5F, 0.5F, 0};
  for (const Isa isa : supported_isas()) {
    material->shaders.push_back(
        with_isa(isa, [&]<Isa kChosen>() { return derivative_shader_for_isa<kChosen>(to_whole_numbers); }));
  }
  frame.draws.front().material = material;
  for (const Isa isa : supported_isas()) {
    CAPTURE(width, height, segments, samples, isa_name(isa));
    Image image;
    Rasterizer(isa).draw(frame, Pass::kColor, image);
    CHECK(count_pixels(image, [&](int x, int y, Pixel pixel) {
            const double right = x + 1;
            const double up = frame.height - y;
            return levels_off(pixel, Double3{up, right, (up + right) / 2} * (1.0 / 255)) > 0.51;
          }) == 0);
  }
}

}  // namespace celrast::test
