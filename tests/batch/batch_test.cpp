// The parts of a batch. tests/cli tries them together, through the program.
#include <cmath>
#include <cstdlib>

#include "batch/output/escape.h"
#include "batch/plan/plan.h"
#include "celrast/catch2.h"
#include "support/catch.h"
#include "support/folder.h"

namespace celrast {
namespace {

namespace fs = std::filesystem;
using Texts = std::vector<std::string>;

Texts values_of(const std::string& sweep) {
  const std::vector<Sweep> sweeps = parse_sweeps({sweep});
  Texts values;
  for (const Sweep::Step& step : sweeps.front().steps) {
    values.push_back(step.setting.value);
  }
  return values;
}

Texts names_of(const Series& series) {
  const Plan plan({{"in/a.toml", "a"}}, series);
  Texts names(plan.job_count());
  for (int i = 0; i < plan.job_count(); ++i) {
    names[i] = plan.job(i).name;
  }
  return names;
}

/// Sets a variable for as long as it lives.
class ScopedVariable {
 public:
  ScopedVariable(const char* name, const std::string& value) : name_(name) { setenv(name, value.c_str(), 1); }
  ~ScopedVariable() { unsetenv(name_); }

 private:
  const char* name_;
};

TEST_CASE("a sweep is split at its own commas only") {
  CHECK(values_of("k=1, 2,3") == Texts{"1", "2", "3"});
  CHECK(values_of("k=[1,2],[3,[4,5]],{a=1,b=']'}") == Texts{"[1,2]", "[3,[4,5]]", "{a=1,b=']'}"});
  CHECK(values_of(R"(k="a,\",b",'c\',bob's.obj,#fff)") == Texts{R"("a,\",b")", R"('c\')", "bob's.obj", "#fff"});
  CHECK_THROWS_WITH(values_of("k=[1,2"), has_text("not closed"));
  CHECK_THROWS_WITH(values_of("k=1,,2"), has_text("empty"));
  CHECK_THROWS_WITH(values_of("k"), has_text("KEY=VALUE"));
  CHECK_THROWS_WITH(parse_sweeps({"k=1", "k=2"}), has_text("twice"));
}

TEST_CASE("every picture has a plain name of its own") {
  CHECK(names_of({}) == Texts{"a"});
  CHECK(names_of({.request = {.shot = {.views = 2, .frames = 2}}}) ==
        Texts{"a_view000_frame000", "a_view000_frame001", "a_view001_frame000", "a_view001_frame001"});
  CHECK(names_of({.request = {.shot = {.views = 1001}}}).front() == "a_view0000");
  CHECK(names_of({.sweeps = parse_sweeps({"camera.fov=1,2", "objects.0.position.1=-0.5,3"})}) ==
        Texts{"a_fov=1_position.1=-0.5", "a_fov=1_position.1=3", "a_fov=2_position.1=-0.5", "a_fov=2_position.1=3"});
  CHECK(names_of({.sweeps = parse_sweeps({"a.color=#f00", "b.color=[0, 1, 0]"})}) ==
        Texts{"a_a.color=f00_b.color=0_1_0"});
  CHECK(names_of({.sweeps = parse_sweeps({"mesh=../x/y,../x:y"})}) == Texts{"a_mesh=.._x_y", "a_mesh=.._x_y~1"});
}

TEST_CASE("a run beyond the limit is refused, however far beyond") {
  const Series series{.request = {.shot = {.views = 65536, .frames = 65536}}};
  CHECK_THROWS_WITH(names_of(series), has_text("4294967296 pictures; the limit is"));
}

TEST_CASE("text is escaped for each place") {
  CHECK(escape_markup("<a&\"\xC3\xA9>\n") == "&lt;a&amp;&quot;\xC3\xA9&gt;&#10;");
  CHECK(escape_markup("\x01\xFF\xEF\xBF\xBF") == "\xEF\xBF\xBD\xEF\xBF\xBD\xEF\xBF\xBD");
  CHECK(escape_url("a b/c#?:\xC3\xA9.png") == "a%20b/c%23%3F%3A%C3%A9.png");
  CHECK(shell_word("a/b.png") == "a/b.png");
  CHECK(shell_word("it's $x") == R"('it'\''s $x')");
  CHECK(JsonObject().text("a\"", "\n").real("b", HUGE_VAL).str() == R"({"a\"": "\n", "b": null})");
}

TEST_CASE("the matcher fails, explains, and updates only on request") {
  const test::TemporaryFolder folder;
  const ScopedVariable failures("CELRAST_FAILURES", (folder.path() / "failures").string());
  const ScopedVariable no_update("CELRAST_UPDATE", "0");
  const fs::path golden = folder.path() / "golden/a.png";
  const fs::path actual = folder.path() / "failures/golden/a.actual.png";
  Image image(4, 4, PixelFormat::kRgb, {10, 20, 30, 255});

  CHECK_THAT(check_golden(image, golden).message, has_text("missing") && has_text(actual.string()));
  CHECK(compare(read_png(actual), image).matches);
  CHECK_FALSE(fs::exists(golden));
  {
    const ScopedVariable update("CELRAST_UPDATE", "1");
    CHECK_THAT(image, matches_golden(golden));
  }
  CHECK_THAT(image, matches_golden(golden));
  CHECK_FALSE(fs::exists(actual));

  ++image(2, 3).g;
  const GoldenMatcher matcher = matches_golden(golden);
  CHECK_FALSE(matcher.match(image));
  CHECK_THAT(matcher.describe(), has_text("1 of 16 pixels") && has_text("(2, 3)") && has_text("CELRAST_UPDATE=1"));
  CHECK(read_png(folder.path() / "failures/golden/a.diff.png")(2, 3).r == 255);
  {
    const ScopedVariable update("CELRAST_UPDATE", "1");
    CHECK_THAT(image, matches_golden(golden, {.max_delta = 1}));
  }
  CHECK_THAT(image, !matches_golden(golden));

  folder.write("golden/a.png", "text");
  CHECK_THAT(check_golden(image, golden).message, has_text("not a PNG"));
}

}  // namespace
}  // namespace celrast
