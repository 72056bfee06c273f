#include <celrast/catch2.h>

TEST_CASE("the ring looks as it did") {
  const auto scene = celrast::Scene::load("ring.toml");
  CHECK_THAT(celrast::render(scene), celrast::matches_golden("golden/ring.png"));
}
