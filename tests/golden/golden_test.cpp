// The shipped scenes keep their pixels, on any number of threads and every instruction set.
#include "celrast/catch2.h"
#include "simd/isa.h"
#include "support/drawing.h"

namespace celrast::test {
namespace {

std::vector<std::filesystem::path> scene_files() {
  std::vector<std::filesystem::path> files{source_path("tests/golden/everything.toml"),
                                           source_path("tests/golden/contact.toml")};
  std::copy_if(std::filesystem::recursive_directory_iterator(source_path("scenes")), {}, std::back_inserter(files),
               [](const std::filesystem::path& file) { return file.extension() == ".toml"; });
  return files;
}

Scene small(const std::filesystem::path& file) {
  return Scene::load(file).set("image.width", "427").set("image.height", "241");
}

void check_same_everywhere(const Scene& scene, Pass pass = Pass::kColor) {
  const Image expected = render(scene, {.pass = pass, .threads = 1});
  for (const Isa isa : supported_isas()) {
    for (const int threads : {1, 2, 7}) {
      CAPTURE(isa_name(isa), threads);
      CHECK(compare(render(scene, {pass, threads, isa}), expected).differing_pixels == 0);
    }
  }
}

}  // namespace

TEST_CASE("every scene matches its golden") {
  for (const std::filesystem::path& file : scene_files()) {
    CHECK_THAT(render(small(file)),
               matches_golden(source_path("tests/golden") / file.filename().replace_extension("png")));
  }
}

TEST_CASE("every scene is the same on 1, 2 and 7 threads and every instruction set") {
  for (const std::filesystem::path& file : scene_files()) {
    INFO(file);
    check_same_everywhere(small(file));
  }
}

TEST_CASE("so is every way of drawing one") {
  const Scene everything = small(source_path("tests/golden/everything.toml"));
  for (const auto& [key, value] : {std::pair{"image.samples", "1"},
                                   {"image.samples", "8"},
                                   {"image.supersample", "3"},
                                   {"image.color_space", "gamma"},
                                   {"camera.projection", "orthographic"},
                                   {"ink", "false"}}) {
    CAPTURE(key, value);
    check_same_everywhere(Scene(everything).set(key, value));
  }
  for (const Pass pass : {Pass::kDepth, Pass::kNormal, Pass::kId}) {
    check_same_everywhere(everything, pass);
  }
}

}  // namespace celrast::test
