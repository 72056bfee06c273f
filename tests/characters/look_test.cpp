// What artists paint, the shadow keys of materials, and eyes that show through hair. Colours are not converted, so each
// expected level is worked out by hand.
#include "support/drawing.h"

namespace celrast::test {
namespace {

/// A scene of 64 by 64 pixels with no ambient light, and one white light from so many degrees to the right.
class Stage : public TemporaryFolder {
 public:
  Stage() {
    write("card.obj", "v 0 0 0\nv 64 0 0\nv 64 64 0\nv 0 64 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4\n");
    write_picture(path() / "across.png", 64, 1, [](int x, int /*y*/) {
      const auto level = static_cast<std::uint8_t>(4 * x + 2);
      return Pixel{level, level, level, 255};
    });
    write_picture(path() / "green.png", 1, 1, [](int /*x*/, int /*y*/) { return Pixel{0, 200, 0, 255}; });
  }

  Image draw(double degrees, const std::string& objects, int samples = 1) const {
    const double angle = degrees * M_PI / 180;
    return render(
        Scene::parse(flat_view(64, 64, samples) +
                         fmt::format("[environment]\nambient = [0, 0, 0]\n[[lights]]\ndirection = [{}, 0, {}]\n{}",
                                     -std::sin(angle), -std::cos(angle), objects),
                     path()));
  }

  /// A card that fills the picture, with u from left to right.
  Image card(double degrees, const std::string& material) const {
    return draw(degrees, "[[objects]]\nmesh = 'card.obj'\nmaterial = { texture_wrap = 'clamp', " + material + " }");
  }
};

const std::string kTwoTones = "threshold = 0, gradient = 0, shade_color = [0.5, 0.5, 0.5]";

int lit_in_row(const Image& image) {
  return count_pixels(image, [](int /*x*/, int y, Pixel pixel) { return y == 32 && pixel.r > 191; });
}

TEST_CASE("anime: the shade shows its own picture, and a deeper shade its own colour") {
  const Stage stage;
  const std::string keys =
      kTwoTones + ", shade_map = 'green.png', second_shade_color = [0.25, 0.25, 0.25], second_threshold = -0.5";
  CHECK(levels_off(stage.card(60, keys)(32, 32), {1, 1, 1}) < 1);
  CHECK(levels_off(stage.card(110, keys)(32, 32), {0, 100 / 255.0, 0}) < 1);
  CHECK(levels_off(stage.card(130, keys)(32, 32), {0, 50 / 255.0, 0}) < 1);
}

TEST_CASE("anime: a threshold map moves the edge of the light") {
  // N·L is 0.5 or -0.5, and the map adds 4 × (u - 0.5).
  const Stage stage;
  const std::string keys = kTwoTones + ", threshold_map = 'across.png', self_shadows = false";
  CHECK(lit_in_row(stage.card(60, keys)) == Approx(40).margin(1));
  CHECK(lit_in_row(stage.card(120, keys)) == Approx(24).margin(1));
}

TEST_CASE("anime: a face shadow map follows the light's angle round the head, mirrored for the other side") {
  const Stage stage;
  const std::string keys = kTwoTones + ", face_shadow_map = 'across.png'";
  const double degrees = GENERATE(45.0, 135.0);
  const Image left = stage.card(degrees, keys);
  const Image right = stage.card(-degrees, keys);
  CHECK(lit_in_row(left) == Approx(64 * (1 - degrees / 180)).margin(1));
  CHECK(lit_in_row(right) == lit_in_row(left));
  CHECK(left(60, 32).r == 255);
  CHECK(right(3, 32).r == 255);
  CHECK(right(60, 32).r < 130);
  // The angle is from the way that the object faces.
  const Image turned = stage.draw(
      degrees + 20,
      "[[objects]]\nmesh = 'card.obj'\nrotation = [0, 20, 0]\nmaterial = { texture_wrap = 'clamp', " + keys + " }");
  CHECK(lit_in_row(turned) == Approx(64 * (1 - degrees / 180) * std::cos(M_PI / 9)).margin(1.5));
}

TEST_CASE("stepped: a map sets the size of the highlight") {
  // The mirrored light is 60° from the eye, so the highlight begins where the size passes 1 - cos 60°.
  const Image image =
      Stage().card(60, "shading = 'stepped', color = '#000', specular_size = 0.8, specular_size_map = 'across.png'");
  CHECK(lit_in_row(image) == Approx(64 * (1 - 0.5 / 0.8)).margin(1.5));
}

/// A square that faces the camera, for an OBJ file.
std::string square(const std::string& material, double x, double y, double side, double z) {
  return fmt::format("usemtl {0}\nv {1} {2} {5}\nv {3} {2} {5}\nv {3} {4} {5}\nv {1} {4} {5}\nf -4 -3 -2 -1\n",
                     material, x, y, x + side, y + side, z);
}

TEST_CASE("shadows: a material can take none, or none from itself") {
  // Under light from 45°, each square's shadow lies as far to its left as it stands before the face.
  const Stage stage;
  stage.write("face.mtl", "newmtl skin\nKd 1 1 1\nnewmtl hair\nKd 1 1 1\n");
  stage.write("face.obj", "mtllib face.mtl\n" + square("skin", 0, 24, 40, 0) + square("skin", 30, 50, 8, 16) +
                              square("hair", 30, 30, 8, 16) + square("skin", 30, 8, 8, 16) +
                              square("hair", 0, -20, 40, 0));
  const auto shadows = [&](const std::string& skin) {
    const Image image =
        stage.draw(45, "[[objects]]\nmesh = 'face.obj'\nstyle = { " + kTwoTones + " }\nstyles.skin = { " + skin + " }");
    // Skin on skin, hair on skin, and skin on hair.
    return std::array{image(18, 10).r < 191, image(18, 30).r < 191, image(18, 52).r < 191};
  };
  CHECK(shadows("") == std::array{true, true, true});
  CHECK(shadows("self_shadows = false") == std::array{false, true, true});
  CHECK(shadows("face_shadow_map = false") == shadows("self_shadows = true"));
  CHECK(shadows("receive_shadows = false") == std::array{false, false, true});
}

TEST_CASE("shadows: without self-shadows, light passes N·L = 0 as it does with no shadows at all") {
  const Stage stage;
  const std::string model = GENERATE("threshold = -0.5", "shading = 'mtoon', shading_shift = 0.5",
                                     "shading = 'ramp', ramp = [[0, '#444'], [0.3, '#888'], [0.5, '#fff']]");
  const auto ball = [&](const std::string& light, const std::string& keys) {
    return stage.draw(90, light + "[[objects]]\nshape = 'sphere'\nposition = [32, 32, 0]\nscale = 30\nmaterial = { " +
                              model + keys + " }");
  };
  const Image unshadowed = ball("shadows = false\n", "");
  CHECK(compare(ball("", ", self_shadows = false"), unshadowed).matches);
  CHECK_FALSE(compare(ball("", ""), unshadowed).matches);
}

TEST_CASE("show_through: an eye shows through the hair near it, and through nothing else") {
  const Stage stage;
  stage.write("eye.mtl",
              "newmtl white\nKd 1 1 1\nnewmtl iris\nKd 0 0 1\nnewmtl lid\nKd 0 1 0\nnewmtl hair\nKd 1 0 0\n");
  // Hair covers the left half. Its upper square is far from the face, and the lid covers the eye's lower left corner.
  stage.write("eye.obj", "mtllib eye.mtl\n" + square("white", 8, 8, 48, 0) + square("iris", 16, 16, 32, 1) +
                             square("lid", 0, 0, 12, 2) + square("hair", 0, 0, 32, 5) + square("hair", 0, 32, 32, 400));
  const std::string mode = GENERATE("opaque", "mask", "blend");
  const std::string through = "show_through = 'ha*', show_through_opacity = 0.6";
  const Image image = stage.draw(0,
                                 "[[objects]]\nmesh = 'eye.obj'\nstyle = { shading = 'unlit' }\nstyles.white = { " +
                                     through + " }\nstyles.iris = { " + through + ", alpha_mode = '" + mode + "' }",
                                 GENERATE(1, 4));
  const auto at = [&](int x, int y) { return image(x, 63 - y); };
  CHECK(levels_off(at(24, 24), {0.4, 0, 0.6}) < 1);
  CHECK(levels_off(at(14, 24), {1, 0.6, 0.6}) < 1);
  CHECK(levels_off(at(10, 10), {1, 0, 0}) < 1);
  CHECK(levels_off(at(24, 40), {1, 0, 0}) < 1);
  CHECK(levels_off(at(40, 24), {0, 0, 1}) < 1);
}

TEST_CASE("outline: min_width keeps a thin line whole") {
  const auto line_pixels = [](const std::string& outline) {
    const Image image =
        Stage().draw(0,
                     "[[objects]]\nshape = 'sphere'\nposition = [32, 32, 0]\nscale = 20\n"
                     "material = { shading = 'unlit', color = '#00f', outline = { color = '#f00', units = 'world', " +
                         outline + " } }");
    return count_pixels(image, [](int /*x*/, int /*y*/, Pixel pixel) { return pixel.r > 127; });
  };
  CHECK(line_pixels("width = 0.1") < 40);
  CHECK(line_pixels("width = 0.1, min_width = 2") == Approx(M_PI * (22 * 22 - 20 * 20)).epsilon(0.1));
  CHECK(line_pixels("width = 3, min_width = 2") == line_pixels("width = 3"));
}

}  // namespace
}  // namespace celrast::test
