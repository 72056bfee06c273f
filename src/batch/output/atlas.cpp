#include "batch/output/atlas.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "batch/output/escape.h"
#include "batch/plan/atlas_file.h"
#include "celrast/error.h"

namespace celrast {
namespace {

JsonObject size_json(int width, int height) { return JsonObject().whole("w", width).whole("h", height); }

JsonObject rect_json(const Rect& rect) {
  return JsonObject().whole("x", rect.x).whole("y", rect.y).whole("w", rect.width).whole("h", rect.height);
}

/// Whole milliseconds, rounded so that the frames add up to the clip.
long frame_duration(const Shot& shot, double clip_seconds) {
  constexpr long kAsepriteDefault = 100;
  const auto start = [&](int frame) { return std::lround(clip_seconds * 1000 * frame / shot.frames); };
  return shot.frames > 1 ? std::max(start(shot.frame + 1) - start(shot.frame), 1L) : kAsepriteDefault;
}

}  // namespace

std::string make_atlas(const LoadedJob& job, const std::filesystem::path& picture) {
  const Plan& plan = job.plan();
  const Input& input = *job.job().input;
  const std::string stem = std::filesystem::path(input.name).filename();
  const Shot& series = plan.series().request.shot;
  // A tag is a loop that a game can play: the frames of one view, or else the views.
  const int loop_length = series.frames > 1 ? series.frames : series.views;
  const std::string_view loop_suffix = series.frames > 1 ? "_frame" : "_view";
  const std::string loop_name = series.frames > 1 ? series.animation.value_or("animation") : "turntable";

  std::vector<std::string> frames;
  std::vector<std::string> tags;
  for (int i = 0; i < job.job().cell_count; ++i) {
    const Cell cell = plan.cell(input, i);
    const LoadedJob::Variant& variant = job.variant_of(i);
    const Rect place = job.layout().cell(i);
    const JsonObject frame = JsonObject()
                                 .object("frame", rect_json({place.x, place.y, variant.width, variant.height}))
                                 .flag("rotated", false)
                                 .flag("trimmed", false)
                                 .object("spriteSourceSize", rect_json({0, 0, variant.width, variant.height}))
                                 .object("sourceSize", size_json(variant.width, variant.height))
                                 .whole("duration", frame_duration(cell.request.shot, variant.clip_duration));
    frames.push_back(fmt::format("  {}: {}", json_string(stem + cell.suffix), frame.str()));
    if (loop_length > 1 && i % loop_length == 0) {
      tags.push_back(JsonObject()
                         .text("name", loop_name + cell.suffix.substr(0, cell.suffix.rfind(loop_suffix)))
                         .whole("from", i)
                         .whole("to", i + loop_length - 1)
                         .text("direction", "forward")
                         .str());
    }
  }
  const JsonObject meta = JsonObject()
                              .text("app", "celrast")
                              .text("version", CELRAST_VERSION)
                              .text("image", picture.string())
                              .text("format", "RGBA8888")
                              .object("size", size_json(job.width(), job.height()))
                              .text("scale", "1")
                              .raw("frameTags", json_list(tags));
  return fmt::format("{}{}\n}},\n\"meta\": {}}}\n", kAtlasOpening, fmt::join(frames, ",\n"), meta.str());
}

}  // namespace celrast
