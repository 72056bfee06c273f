// Golden-image checks for any test framework. celrast/catch2.h wraps them for Catch2.
#pragma once

#include <filesystem>
#include <string>

#include "celrast/compare.h"
#include "celrast/image.h"

namespace celrast {

struct GoldenResult {
  bool passed = false;
  std::string message;  ///< What differs, where the pictures are, and how to accept the change.
};

/// Compares a picture with the PNG file `golden`. A golden that is missing or cannot be read fails.
///
/// A failure leaves actual, expected and diff pictures in the folder that the environment variable CELRAST_FAILURES
/// names, or else in ./celrast-failures. With CELRAST_UPDATE=1 it writes the golden instead, and passes.
/// Throws Error if a file cannot be written.
[[nodiscard]] GoldenResult check_golden(const Image& actual, const std::filesystem::path& golden,
                                        const Tolerance& tolerance = {});

}  // namespace celrast
