#pragma once

#include <filesystem>
#include <optional>

#include "batch/plan/plan.h"
#include "image/encode/encoding.h"

namespace celrast {

/// "name.png" for colour, and "name.depth.png" and so on for the other passes. The later pages of a sheet are
/// "name_page001.png" and so on.
std::string picture_name(std::string_view name, Pass pass, int page = 0);

/// For a `command` that writes only PNG. Throws Error if the name that `-o` gives says that it is something else.
void require_png_name(const std::filesystem::path& file, std::string_view command);

/// Where a run's pictures go.
class Destination {
 public:
  /// Each picture under its own name. Throws Error if two of the plan's pictures would have the same one.
  static Destination folder(const std::filesystem::path& folder, const Plan& plan);
  /// What `-o` means: a file for a plan of one job, unless it is plainly a folder, and "-" for standard output.
  /// Throws Error for a path that cannot serve.
  static Destination choose(const std::filesystem::path& path, const Plan& plan, bool inputs_hold_a_folder);

  bool is_standard_output() const { return file_ == "-"; }
  bool makes_folders() const { return !file_; }
  /// That of the colour pictures. The other passes hold data, and are always PNG.
  PictureFormat format() const { return format_of_name(file_.value_or("")).value_or(PictureFormat::kPng); }
  std::filesystem::path picture(const Job& job, Pass pass, int page = 0) const;
  std::filesystem::path atlas(const Job& job, int page) const {
    return picture(job, Pass::kColor, page).replace_extension(".json");
  }

 private:
  std::filesystem::path folder_;
  std::optional<std::filesystem::path> file_;
};

}  // namespace celrast
