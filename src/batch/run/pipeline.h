// Runs a plan's jobs side by side.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "batch/run/loaded_job.h"
#include "celrast/compare.h"

namespace celrast {

enum class Status { kWritten, kSkipped, kPassed, kFailed, kMissing, kUpdated, kError };

std::string_view status_name(Status status);

/// What became of one picture.
struct Outcome {
  Status status = Status::kError;
  std::string error;
  const Input* input = nullptr;
  std::string name;  ///< A relative path that ends in .png.
  Pass pass = Pass::kColor;
  int page = 0;   ///< Of a sheet.
  int pages = 1;  ///< How many the sheet has, once that is known.
  int width = 0;  ///< 0 if the scene did not load.
  int height = 0;
  double seconds = 0;
  std::vector<std::string> warnings;
  std::string guessed;  ///< This and the next are as LoadedScene has them.
  std::string hint;
  std::filesystem::path output;          ///< Where the picture is saved, if it is.
  std::filesystem::path golden;          ///< In a test.
  std::optional<Comparison> comparison;  ///< In a test, if the golden could be read.
};

/// Does what a command does with the outcome's pass and page of a job, and sets its status last. It is called on many
/// threads at once, and may throw.
using PictureHandler = std::function<void(LoadedJob&, Outcome&)>;
/// Called for one picture at a time, in the plan's order. If it throws, the run ends.
using OutcomeHandler = std::function<void(const Outcome&)>;

/// Draws the outcome's pass and page, and sets its size and its number of pages. Throws Error.
Image draw_picture(LoadedJob& job, Outcome& outcome);

/// A job that fails gives outcomes that say so, and the rest go on.
void run_jobs(const Plan& plan, Shard shard, RenderContext& context, const PictureHandler& handle,
              const OutcomeHandler& report);

/// The message of the exception being handled. One that is no Error says nothing of where, so `file` is put before it.
std::string current_error(const std::filesystem::path& file);

}  // namespace celrast
