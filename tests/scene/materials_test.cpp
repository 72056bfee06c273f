// Which material each part gets.
#include "scene/scenes.h"

namespace celrast::test {
namespace {

const std::string kTwo = "[[objects]]\nmesh = 'two.obj'\n";

std::string cube_with(const std::string& keys) { return "[[objects]]\nshape = 'cube'\n[objects.material]\n" + keys; }

/// Materials of one shading model have shaders of one type.
bool same_model(const Material& a, const Material& b) {
  const AnyShader& first = *a.shaders.at(0);
  const AnyShader& second = *b.shaders.at(0);
  return typeid(first) == typeid(second);
}

class MaterialScenes : public Scenes {
 public:
  MaterialScenes() { write_two_triangles(); }

  Material material(const std::string& keys) { return *load(cube_with(keys)).frame.draws.at(0).material; }

  bool shaded_with(const Material& given, const std::string& model) {
    return same_model(given, material("shading = '" + model + "'"));
  }
};

TEST_CASE_METHOD(MaterialScenes, "a material's defaults") {
  const Material plain = material("");
  CHECK(shaded_with(plain, "anime"));
  CHECK_FALSE(shaded_with(plain, "cel"));
  CHECK((plain.color == Float3{1, 1, 1} && plain.emission == Float3{} && !plain.outline && !plain.double_sided));
  CHECK(plain.alpha_mode == AlphaMode::kOpaque);
  CHECK(material("shading = 'glow'").alpha_mode == AlphaMode::kBlend);
  CHECK(material("emission_map = 'paint.tga'").emission == Float3{1, 1, 1});
  CHECK(material("emission_map = 'paint.tga'\nemission = '#f00'").emission == Float3{1, 0, 0});
  CHECK(material("outline = true").outline.value().width == 2);
  CHECK_FALSE(material("outline = { width = 0 }").outline);
}

TEST_CASE_METHOD(MaterialScenes, "maps take the material's placement, and only colour maps are decoded") {
  const std::string keys =
      "texture = 'paint.tga'\nnormal_map = 'paint.tga'\ntexture_scale = [2, 3]\ntexture_offset = [4, 5]\n"
      "texture_filter = 'nearest'\ntexture_wrap = 'mirror'";
  const Material mapped = material(keys);
  CHECK(mapped.texture.texture->format == TextureFormat{true, Wrap::kMirror, Wrap::kMirror});
  CHECK(mapped.normal_map.texture->format == TextureFormat{false, Wrap::kMirror, Wrap::kMirror});
  CHECK(mapped.normal_map.placement.transform == std::array<float, 6>{2, 0, 4, 0, 3, 5});
  CHECK(mapped.texture.placement.filter == Filter::kNearest);
  const Draw draw = load(cube_with(keys), with({"image.color_space=gamma"})).frame.draws.at(0);
  CHECK_FALSE(draw.material->texture.texture->format.decode_srgb);
  CHECK(draw.mesh->tangents.size() == draw.mesh->positions.size());
}

TEST_CASE_METHOD(MaterialScenes, "a bad material key is reported once") {
  for (const auto& [keys, message] : std::vector<std::pair<std::string, std::string>>{
           {"steps = 3", R"("steps" is a key of shading = "stepped", not of "anime")"},
           {"shading = 'steped'\nsteps = 3", R"(did you mean "stepped"?)"},
           {"sharpness = 2", "from 0 to 1, not 2"},
           {"outline = { widht = 1 }", R"(did you mean "width"?)"},
           {"outline = { units = 'height' }", "share of the picture's height"},
           {"specular_map = 'gone.png'", "gone.png"},
           {"texture = true", "a path, or false"},
           {"ramp = [[0.5, '#fff'], 3]", "stops"},
           {"ramp = [[2, '#fff']]", "from 0 to 1"},
           {"matcap = 'metall'", R"(did you mean "metal"?)"},
           {"reflection = 'paint.tga'", "not 1x1"},
           {"reflection = ['paint.tga']", "six paths"}}) {
    const std::string refused = refusal(cube_with(keys));
    CHECK_THAT(refused, has_text(message));
    CHECK_THAT(refused, !has_text("\n"));
  }
  CHECK_THAT(refusal("materials.unused.colour = '#fff'"), has_text(R"(did you mean "color"?)"));
}

TEST_CASE_METHOD(MaterialScenes, "equal uses share a material and a mesh") {
  const std::vector<Draw> draws = load(R"(
    materials = { a = {}, b = {} }
    objects = [{ shape = "cube", material = "a" }, { shape = "cone", material = "a" }, { shape = "cube", material = "b" },
               { shape = "cube", material = { color = "#f00" } }, { shape = "cube", material = { color = "#f00" } },
               { mesh = "two.obj" }, { mesh = "two.obj", scale = 2 }])")
                                      .frame.draws;
  REQUIRE(draws.size() == 9);
  CHECK((draws[0].material == draws[1].material && draws[0].material != draws[2].material));
  CHECK(draws[3].material == draws[4].material);
  CHECK((draws[5].material == draws[7].material && draws[5].material != draws[6].material));
  CHECK((draws[5].mesh == draws[7].mesh && draws[7].object == 6));
}

TEST_CASE_METHOD(MaterialScenes, "a style keeps the file's colours and maps") {
  const std::vector<Draw> draws =
      load(kTwo + "style = { shading = 'cel', texture_scale = [2, 2], outline = true }").frame.draws;
  REQUIRE(draws.size() == 2);
  CHECK((draws[0].material->color == Float3{1, 0, 0} && !draws[0].material->texture && draws[0].material->outline));
  CHECK((draws[1].material->texture && draws[1].material->texture.placement.transform[0] == 2));
  CHECK(shaded_with(*draws[1].material, "cel"));
  CHECK_FALSE(load(kTwo + "style.texture = false").frame.draws.at(1).material->texture);
  CHECK_THAT(refusal(kTwo + "style.steps = 3"), has_text("is a key of"));
}

TEST_CASE_METHOD(MaterialScenes, "material and materials replace the file's") {
  const std::vector<Draw> draws = load(kTwo + "material.color = '#0f0'\nmaterials.red.color = '#00f'").frame.draws;
  CHECK(draws.at(0).material->color == Float3{0, 0, 1});
  CHECK((draws.at(1).material->color == Float3{0, 1, 0} && !draws.at(1).material->texture));
  CHECK(refusal(kTwo + "materials.paintd = {}") ==
        R"(scene.toml:3:11: the model has no material "paintd"; did you mean "painted"?)");
}

TEST_CASE_METHOD(MaterialScenes, "a style that changes the model drops the keys that the new one lacks") {
  const std::string scene =
      "materials.m = { shading = 'stepped', steps = 4, outline = { width = 0.1, units = 'world' } }\n"
      "[[objects]]\nshape = 'cube'\nmaterial = 'm'\n";
  const Material styled = *load(scene + "style = { shading = 'cel', outline.width = 3 }").frame.draws.at(0).material;
  CHECK(shaded_with(styled, "cel"));
  CHECK(styled.outline.value().units == Outline::Units::kPixels);
}

TEST_CASE_METHOD(MaterialScenes, "the option --shading restyles everything, and still finds slips") {
  const std::string scene = cube_with("shading = 'stepped'\nsteps = 4\n") + kTwo;
  for (const Draw& draw : load(scene, {.shading = "cel"}).frame.draws) {
    CHECK(shaded_with(*draw.material, "cel"));
  }
  CHECK_THAT(refusal(cube_with("stepz = 4"), {.shading = "cel"}), has_text("unknown key"));
  CHECK_THAT(refusal(scene, {.shading = "cell"}), has_text(R"(did you mean "cel"?)"));
}

TEST_CASE_METHOD(MaterialScenes, "a bare model keeps its colours, and gets an outline that suits the picture") {
  const LoadedScene scene = load_file("two.obj");
  const Material& red = *scene.frame.draws.at(0).material;
  CHECK((red.color == Float3{1, 0, 0} && red.double_sided && shaded_with(red, "anime")));
  CHECK(scene.frame.draws.at(1).material->color == Float3{1, 1, 1});
  CHECK(scene.files.size() == 3);
  const auto width = [&](const std::vector<std::string>& settings) {
    return load_file("two.obj", with(settings)).frame.draws.at(0).material->outline.value().width;
  };
  CHECK(width({}) == 2.5F);
  CHECK(width({"image.width=3840", "image.height=2160"}) == 7.5F);
  CHECK(width({"image.width=64", "image.height=64"}) == 1);
  CHECK(width({"objects.0.style.outline.width=5"}) == 5);
  CHECK(width({"objects.0.style.outline=true", "image.height=288"}) == 1);
}

TEST_CASE_METHOD(MaterialScenes, "an alpha that would be ignored gives a warning") {
  const std::string glass = "[[objects]]\nshape = 'cube'\n[objects.material]\ncolor = '#fff8'\n";
  CHECK_THAT(load(glass).warnings.at(0), has_text(":4:") && has_text("alpha_mode"));
  CHECK(load(glass + "alpha_mode = 'opaque'").warnings.empty());
}

TEST_CASE_METHOD(MaterialScenes, "a node that is not there is reported at its key") {
  CHECK_THAT(refusal("[[objects]]\nmesh = 'two.obj'\nhide = 'Hat'"), has_text(":3:"));
}

TEST_CASE_METHOD(MaterialScenes, "a bare model is warm only if it has no colours") {
  const Float3 warm =
      load_file(write("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")).frame.draws.at(0).material->color;
  CHECK((warm.x > warm.y && warm.y > warm.z));
  write("b.obj", "v 0 0 0 1 0 0\nv 1 0 0 0 1 0\nv 0 1 0 0 0 1\nf 1 2 3\n");
  CHECK(load_file("b.obj").frame.draws.at(0).material->color == Float3{1, 1, 1});
  write_slider();
  const Material flat = *load_file("slider.gltf").frame.draws.at(0).material;
  CHECK((shaded_with(flat, "unlit") && flat.color == Float3{0, 1, 0} && !flat.double_sided));
}

TEST_CASE_METHOD(MaterialScenes, "a model's missing texture is an error only when strict") {
  std::filesystem::remove(path() / "paint.tga");
  CHECK_THAT(load_file("two.obj").warnings.at(0), has_text("paint.tga"));
  CHECK_THAT(refusal_of_file("two.obj", {.strict = true}), has_text("paint.tga"));
}

}  // namespace
}  // namespace celrast::test
