// A golden-image matcher for Catch2 v2 and v3:
//
//   CHECK_THAT(celrast::render(celrast::Scene::load("cup.toml")), celrast::matches_golden("golden/cup.png"));
//
// Run the tests with CELRAST_UPDATE=1 to write the goldens that are missing or fail.
#pragma once

#if __has_include(<catch2/catch_test_macros.hpp>) && !defined(TWOBLUECUBES_SINGLE_INCLUDE_CATCH_HPP_INCLUDED)
#include <catch2/catch_test_macros.hpp>
#include <catch2/matchers/catch_matchers.hpp>
#define CELRAST_CATCH_MATCHER_BASE Catch::Matchers::MatcherBase
#else
#include <catch2/catch.hpp>
#define CELRAST_CATCH_MATCHER_BASE Catch::MatcherBase
#endif

#include <filesystem>
#include <string>
#include <utility>

#include "celrast/celrast.h"

namespace celrast {

class GoldenMatcher : public CELRAST_CATCH_MATCHER_BASE<Image> {
 public:
  GoldenMatcher(std::filesystem::path golden, const Tolerance& tolerance)
      : golden_(std::move(golden)), tolerance_(tolerance) {}

  bool match(const Image& actual) const override {
    result_ = check_golden(actual, golden_, tolerance_);
    return result_.passed;
  }
  std::string describe() const override { return "matches " + golden_.string() + "\n" + result_.message; }

 private:
  std::filesystem::path golden_;
  Tolerance tolerance_;
  mutable GoldenResult result_;  // Catch2 asks for the description after the match, and both are const.
};

/// See check_golden().
inline GoldenMatcher matches_golden(std::filesystem::path golden, const Tolerance& tolerance = {}) {
  return {std::move(golden), tolerance};
}

}  // namespace celrast

#undef CELRAST_CATCH_MATCHER_BASE

template <>
struct Catch::StringMaker<celrast::Image> {
  static std::string convert(const celrast::Image& image) {
    return "a " + std::to_string(image.width()) + "x" + std::to_string(image.height()) + " picture";
  }
};
