#include <sys/stat.h>

#include <array>
#include <cmath>

#include "base/files.h"
#include "base/portable_math.h"
#include "base/text.h"
#include "celrast/error.h"
#include "support/catch.h"
#include "support/folder.h"

namespace celrast {
namespace {

namespace fs = std::filesystem;

template <class Unit>
std::string to_bytes(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t i = 0; i < sizeof(Unit); ++i) {
      bytes += static_cast<char>(unit >> (8 * (big_endian ? sizeof(Unit) - 1 - i : i)));
    }
  }
  return bytes;
}

TEST_CASE("text in any Unicode encoding becomes UTF-8") {
  const bool big_endian = GENERATE(false, true);
  const std::size_t skipped = GENERATE(0, 1);
  const std::u16string_view utf16 = u"\uFEFFa = é € 🙂\n";
  const std::u32string_view utf32 = U"\uFEFFa = é € 🙂\n";
  CHECK(decode_text(to_bytes(utf16.substr(skipped), big_endian), "f") == "a = é € 🙂\n");
  CHECK(decode_text(to_bytes(utf32.substr(skipped), big_endian), "f") == "a = é € 🙂\n");
  CHECK(decode_text("\uFEFFa = é", "f") == "a = é");
  CHECK(decode_text("", "f").empty());
}

TEST_CASE("broken UTF-16 names its line") {
  CHECK_THROWS_WITH(decode_text(to_bytes<char16_t>(u"a\nb\n\xD800z", false), "f.toml"), has_text("f.toml:3:"));
  CHECK_THROWS_WITH(decode_text(to_bytes<char16_t>(u"a\nb", false) + "x", "f.toml"), has_text("f.toml:2:"));
}

TEST_CASE("text that is not UTF-8 is read as Windows-1252") {
  CHECK(as_utf8("é € 🙂") == "é € 🙂");
  CHECK(as_utf8("\xE9 \x80 \x93x\x94 \x9F") == "é € “x” Ÿ");
  CHECK(as_utf8("\xC0\xAF") == "À¯");          // Overlong.
  CHECK(as_utf8("\xED\xB0\xB0") == "í°°");     // A surrogate.
  CHECK(as_utf8("cut \xE2\x82") == "cut â‚");  // Cut short.
}

TEST_CASE("quoted text is one short line of whole characters") {
  CHECK(quote("a\nb\x1B") == "\"a?b?\"");
  std::string accents = "x";
  for (int i = 0; i < 500; ++i) {
    accents += "é";
  }
  CHECK(quote(accents).size() < 200);
  CHECK(quote(accents).ends_with("é...\""));
}

TEST_CASE("the nearest name is suggested") {
  const std::array<std::string_view, 5> names{"fov", "position", "steps", "step_width", "Walking_A"};
  CHECK(did_you_mean("step_widht", names) == "; did you mean \"step_width\"?");
  CHECK_THAT(did_you_mean("step", names), has_text("\"steps\""));
  CHECK_THAT(did_you_mean("pos", names), has_text("\"position\""));
  CHECK_THAT(did_you_mean("walk", names), has_text("\"Walking_A\""));
  CHECK(did_you_mean("x", {}).empty());
}

TEST_CASE("only regular files are read") {
  const test::TemporaryFolder folder;
  CHECK(read_file(folder.write("a", std::string("x\0y", 3))) == std::string("x\0y", 3));
  CHECK(InputFile(folder.path() / "a").read(2, 10) == "y");
  CHECK_THROWS_WITH(read_file(folder.path() / "gone"), has_text("gone: cannot read"));
  CHECK_THROWS_WITH(read_file(folder.path()), has_text("a folder"));
  REQUIRE(mkfifo((folder.path() / "pipe").c_str(), 0600) == 0);
  CHECK_THROWS_WITH(read_file(folder.path() / "pipe"), has_text("not a regular file"));
  fs::resize_file(folder.write("huge", ""), std::uintmax_t{1} << 32U);
  CHECK_THROWS_WITH(read_file(folder.path() / "huge"), has_text("the limit is"));
}

TEST_CASE("a file is replaced whole, through a link, with nothing left beside it") {
  const test::TemporaryFolder folder;
  const fs::path file = folder.write("a", "old and long");
  const InputFile before(file);
  fs::create_symlink("a", folder.path() / "link");
  write_file(folder.path() / "link", "new");
  CHECK(read_file(file) == "new");
  CHECK(before.read(0, 100) == "old and long");
  CHECK(fs::is_symlink(folder.path() / "link"));
  CHECK_THROWS_WITH(write_file(folder.path() / "gone/b", "x"), has_text("gone/b: cannot write"));
  CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 2);
}

TEST_CASE("the portable functions agree with the C library") {
  constexpr double kRadians = 3.14159265358979323846 / 180;
  for (int i = -500; i <= 500; ++i) {
    const double x = 1.37 * i;
    CAPTURE(x);
    REQUIRE(std::abs(portable::sin_degrees(x) - std::sin(x * kRadians)) < 1e-13);
    REQUIRE(std::abs(portable::cos_degrees(x) - std::cos(x * kRadians)) < 1e-13);
    REQUIRE(std::abs(portable::atan2_degrees(x, 99.0 - i) * kRadians - std::atan2(x, 99.0 - i)) < 1e-13);
    REQUIRE(std::abs(portable::exp2(x) / std::exp2(x) - 1) < 1e-13);
    REQUIRE(std::abs(portable::log2(700 + x) - std::log2(700 + x)) < 1e-13);
  }
  CHECK(portable::sin_degrees(180) == 0);
  CHECK(portable::cos_degrees(-360) == 1);
}

}  // namespace
}  // namespace celrast
