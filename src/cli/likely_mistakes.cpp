#include "cli/likely_mistakes.h"

#include <fmt/core.h>

#include "batch/plan/inputs.h"
#include "image/encode/format.h"

namespace celrast::cli {

std::vector<std::string> likely_mistakes(std::span<const std::string> operands, const Series& series) {
  std::vector<std::string> sentences;
  if (operands.size() > 1 && format_of_name(operands.back()) && !is_folder(operands.back())) {
    sentences.push_back(
        fmt::format("{} is taken for an input; for render, an output is named with -o", operands.back()));
  }
  const Shot& shot = series.request.shot;
  if (!shot.plays() && (shot.in_place || !shot.once.empty())) {
    sentences.push_back(fmt::format("{} does nothing unless a clip is played; add --clips, --fps or --frames",
                                    shot.in_place ? "--in-place" : "--once"));
  }
  if (!shot.clips.empty() || !series.sweeps.empty()) {
    return sentences;
  }
  const std::size_t files = series.request.animation_files.size();
  if (files > 1 && !shot.animation) {
    sentences.push_back(fmt::format("only one clip of the {} animation files is played; --clips names several", files));
  }
  if (series.sheet && (files > 0 || shot.animation) && shot.frames == 1 && !shot.fps && !shot.time) {
    sentences.emplace_back("the sheet shows only the clip's first pose; --fps or --frames plays it");
  }
  return sentences;
}

}  // namespace celrast::cli
