// A picture held against its golden: what `celrast test` and check_golden() share.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "image/exact_picture.h"

namespace celrast {

/// The pictures kept of a failure.
inline constexpr std::string_view kActual = "actual";
inline constexpr std::string_view kExpected = "expected";
inline constexpr std::string_view kDiff = "diff";

/// "cup.png" and kActual give "cup.actual.png".
std::filesystem::path evidence_path(std::filesystem::path picture, std::string_view kind);
bool is_evidence(const std::filesystem::path& file);
/// Deletes what an earlier failure of `picture` left.
void remove_evidence(const std::filesystem::path& picture);

class Verdict {
 public:
  /// `actual` must outlive the verdict.
  Verdict(const Image& actual, const std::filesystem::path& golden, const Tolerance& tolerance);

  bool matches() const { return comparison_ && comparison_->matches; }
  /// None if the golden is missing or cannot be read.
  const std::optional<Comparison>& comparison() const { return comparison_; }
  /// Why a golden that exists cannot be read; else empty.
  const std::string& error() const { return error_; }

  /// Writes the actual picture, and the expected and diff ones if there is a golden. Throws Error.
  void save_evidence(const std::filesystem::path& picture) const;

 private:
  const Image& actual_;
  Tolerance tolerance_;
  ExactPicture expected_;
  std::optional<Comparison> comparison_;
  std::string error_;
};

}  // namespace celrast
