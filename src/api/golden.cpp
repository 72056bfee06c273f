#include "celrast/golden.h"

#include <fmt/core.h>

#include <cstdlib>

#include "batch/golden/golden_version.h"
#include "batch/golden/verdict.h"
#include "batch/output/output.h"
#include "image/png.h"

namespace celrast {
namespace {

namespace fs = std::filesystem;

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// The golden's own folder is part of the name, since goldens of one name often stand in a folder for each suite.
fs::path failure_picture(const fs::path& golden) {
  const std::string_view folder = environment("CELRAST_FAILURES");
  const fs::path whole = fs::absolute(golden).lexically_normal();
  return fs::absolute(folder.empty() ? "celrast-failures" : folder) / whole.parent_path().filename() / whole.filename();
}

}  // namespace

GoldenResult check_golden(const Image& actual, const fs::path& golden, const Tolerance& tolerance) {
  const Verdict verdict(actual, golden, tolerance);
  const fs::path picture = failure_picture(golden);
  remove_evidence(picture);
  if (verdict.matches()) {
    return {true, verdict.comparison()->summary};
  }
  if (environment("CELRAST_UPDATE") == "1") {
    write_output(golden, with_golden_version(encode_png(actual)));
    return {true, "the golden was updated"};
  }
  verdict.save_evidence(picture);
  std::string problem = verdict.error().empty() ? "the golden is missing" : verdict.error();
  if (verdict.comparison()) {
    problem = fmt::format("{}\ndiff: {}", verdict.comparison()->summary + upgrade_advice(golden),
                          evidence_path(picture, kDiff).string());
  }
  return {false, fmt::format("{}\nactual: {}\nto accept it, run this test with CELRAST_UPDATE=1", problem,
                             evidence_path(picture, kActual).string())};
}

}  // namespace celrast
