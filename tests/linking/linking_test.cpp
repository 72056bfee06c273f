// The installed library beside a program's own copies of the libraries that celrast uses.
#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STBI_ONLY_PNG
#include <stb_image.h>
#include <stb_image_write.h>

#include <cstdio>
#include <memory>

#include "celrast/celrast.h"
#include "support/catch.h"
#include "support/folder.h"

namespace celrast::test {

TEST_CASE("a program's own stb settings do not reach celrast") {
  const TemporaryFolder folder;
  const std::string file = folder.path() / "theirs.png";
  const std::array<Pixel, 2> red_over_blue{{{255, 0, 0, 255}, {0, 0, 255, 255}}};
  REQUIRE(stbi_write_png(file.c_str(), 1, 2, 4, red_over_blue.data(), 4) != 0);
  stbi_set_flip_vertically_on_load(1);
  stbi_flip_vertically_on_write(1);

  CHECK(read_png(file)(0, 0) == red_over_blue[0]);
  const Image textured = render(Scene::parse(
      "[image]\nwidth = 8\nheight = 8\n[camera]\nazimuth = 0\nelevation = 90\n[[objects]]\nshape = 'plane'\n"
      "material = { shading = 'unlit', texture = 'theirs.png', texture_filter = 'nearest' }",
      folder.path()));
  CHECK(textured(4, 2) == red_over_blue[0]);
}

TEST_CASE("errors keep their type on the way out of the library") {
  CHECK_THROWS_AS(read_png("no such file.png"), Error);
}

TEST_CASE("the library shows only its own symbols, and asks for none of an embedded library") {
  const std::unique_ptr<FILE, int (*)(FILE*)> listing(popen("nm --extern-only '" CELRAST_LIBRARY_FILE "'", "r"),
                                                      pclose);
  REQUIRE(listing);
  int own = 0;
  std::string foreign;
  for (std::string line(1 << 16, '\0');
       std::fgets(line.data(), static_cast<int>(line.size()), listing.get()) != nullptr;) {
    const std::string_view symbol = line.c_str();
    const auto has = [&](std::string_view part) { return symbol.find(part) != std::string_view::npos; };
    if (symbol.starts_with(' ')) {  // It has no address, so it is undefined.
      foreign += has(" stbi") || has("draco") || has(" WebP") || has("libdeflate") || has("glslang") ? symbol : "";
    } else if (has("7celrast")) {
      ++own;
    } else if (has(" ")) {
      foreign += symbol;
    }
  }
  CHECK(own > 100);
  CHECK(foreign.empty());
}

}  // namespace celrast::test
