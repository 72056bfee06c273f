// Random programs, in which neighbouring pixels take different ways, against an evaluation of one pixel at a time.
#include <cstdlib>

#include "base/files.h"
#include "shaders/random_program.h"
#include "shaders/shading.h"
#include "simd/isa.h"
#include "support/folder.h"

namespace celrast::test {
namespace {

/// CELRAST_RANDOM_SHADERS=5000 gives a longer run.
unsigned program_count(unsigned usual) {
  const char* asked = std::getenv("CELRAST_RANDOM_SHADERS");
  return asked == nullptr ? usual : static_cast<unsigned>(std::stoul(asked));
}

int wrong_pixels(const RandomProgram& program, const std::string& text, const std::string& name, Isa isa) {
  const Image image = render(effect_scene(text, 19, 9, "", name), {.threads = 1, .isa = isa});
  int wrong = 0;
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      const std::uint32_t expected = program.evaluate(x, image.height() - 1 - y).value_or(word_in({0, 0, 255, 128}));
      wrong += word_in(image(x, y)) != expected ? 1 : 0;
    }
  }
  return wrong;
}

}  // namespace

TEST_CASE("random programs give what a scalar evaluation gives") {
  for (unsigned seed = 0; seed < program_count(150); ++seed) {
    const RandomProgram program = random_program(seed);
    CAPTURE(seed, program.text);
    REQUIRE(wrong_pixels(program, "#version 300 es" + program.text, "test.frag",
                         supported_isas()[seed % supported_isas().size()]) == 0);
  }
}

TEST_CASE("so do those programs as optimised SPIR-V, which has phis in place of variables") {
  const TemporaryFolder folder;
  for (unsigned seed = 0; seed < program_count(150) / 15; ++seed) {
    const RandomProgram program = random_program(seed);
    CAPTURE(seed, program.text);
    folder.write("a.frag", "#version 330" + program.text);
    const std::string command = "cd '" + folder.path().string() +
                                "' && glslangValidator --quiet -G a.frag -o a.spv && spirv-opt -O a.spv -o b.spv";
    REQUIRE(std::system(command.c_str()) == 0);
    REQUIRE(wrong_pixels(program, read_file(folder.path() / "b.spv"), "test.spv", Isa::kBest) == 0);
  }
}

TEST_CASE("a derivative after a branch does not depend on the other quads of its batch") {
  // In the left quad only odd columns enter the outer branch, and none enters the inner one. Whether the inner one is
  // skipped is up to the columns from 8 on, which the narrow picture lacks.
  const std::string text = R"(#version 330
    out vec4 result;
    void main() {
      float x = gl_FragCoord.x, value = 0.01 * x;
      result = vec4(1.0);
      if (fract(0.5 * x) > 0.5) {
        if (x > 8.0) value = 0.1 * sin(x) * cos(x); else value += 0.02;
        result = vec4(0.5 + 4.0 * dFdx(value));
      }
    })";
  const Image wide = render(effect_scene(text, 16, 2));
  render(effect_scene("void main() { gl_FragColor = sin(gl_FragCoord * 1e3) * cos(gl_FragCoord.yxwz); }", 16, 8));
  const Image narrow = render(effect_scene(text, 2, 2));
  CHECK(wide(1, 0) == narrow(1, 0));
}

}  // namespace celrast::test
