#include "batch/output/description.h"

#include <fmt/format.h>

namespace celrast {
namespace {

std::string describe_request(const SceneRequest& request) {
  const Shot& shot = request.shot;
  std::string text =
      fmt::format("{} {}/{} {}/{} {} {} {}\n", request.shading.value_or("-"), shot.view, shot.views, shot.frame,
                  shot.frames, shot.time.value_or(-1), shot.animation.has_value(), shot.animation.value_or(""));
  text += fmt::format("{} {} {} {} {} {}\n", shot.clip, fmt::join(shot.clips, ","), fmt::join(shot.once, ","),
                      shot.fps.value_or(0), shot.in_place, request.pixel_art);
  for (const std::string& file : request.animation_files) {
    text += fmt::format("clips from {}\n", std::filesystem::path(file).filename().string());
  }
  if (request.shader) {
    text += fmt::format("shader {}\n", std::filesystem::path(*request.shader).filename().string());
  }
  for (const Setting& setting : request.settings) {
    text += fmt::format("{}={}\n", setting.key, setting.value);
  }
  return text;
}

/// With its first cell, this says all that a sheet or an animated picture holds.
std::string describe_gathering(const LoadedJob& job) {
  const Series& series = job.series();
  std::string text = fmt::format("{} {}\n", series.animated, series.views_per_second.value_or(0));
  for (const Sweep& sweep : series.sweeps) {
    for (const Sweep::Step& step : sweep.steps) {
      text += fmt::format("{}={}\n", step.setting.key, step.setting.value);
    }
  }
  if (const std::optional<SheetOptions>& sheet = series.sheet) {
    // The atlas names its frames after the input.
    text += fmt::format("{} {} {} {} {}\n", std::filesystem::path(job.job().name).filename().string(), sheet->trim,
                        sheet->padding.value_or(-1), sheet->max_side.value_or(0), static_cast<int>(sheet->atlas));
    for (std::size_t i = 0; sheet->trim && i < series.passes.size(); ++i) {
      text += pass_name(series.passes[i]);  // Frames are trimmed to what any pass shows.
    }
  }
  return text;
}

}  // namespace

std::string describe_job(const LoadedJob& job) {
  return describe_request(job.cells().at(0).request) + (job.series().gathers() ? describe_gathering(job) : "");
}

}  // namespace celrast
