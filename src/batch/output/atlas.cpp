#include "batch/output/atlas.h"

#include <fmt/format.h>

#include <cmath>

#include "batch/output/escape.h"
#include "batch/plan/atlas_file.h"

namespace celrast {
namespace {

JsonObject size_json(Size size) { return JsonObject().whole("w", size.width).whole("h", size.height); }

JsonObject rect_json(const Rect& rect) {
  return JsonObject().whole("x", rect.x).whole("y", rect.y).whole("w", rect.width).whole("h", rect.height);
}

/// To a thousandth, and never "-0".
double tidy(double pixels) { return std::round(pixels * 1000) / 1000 + 0.0; }

JsonObject offset_json(const ScreenOffset& offset) {
  return JsonObject().real("x", tidy(offset.x)).real("y", tidy(offset.y));
}

JsonObject frame_json(const SheetFrame& frame, bool in_place) {
  const SpriteMarks& marks = frame.facts.marks;
  const JsonObject pivot =
      JsonObject().real("x", tidy(marks.pivot.x) / frame.size.width).real("y", tidy(marks.pivot.y) / frame.size.height);
  JsonObject json;
  json.object("frame", rect_json(frame.area))
      .flag("rotated", false)
      .flag("trimmed", frame.kept != Rect{0, 0, frame.size.width, frame.size.height})
      .object("spriteSourceSize", rect_json(frame.kept))
      .object("sourceSize", size_json(frame.size))
      .whole("duration", frame.facts.milliseconds)
      .object("pivot", pivot)
      .object("anchor", pivot);
  return in_place ? json.object("travel", offset_json(marks.travel_so_far)) : json;
}

/// A run of a page's frames that a game can play.
struct Tag {
  std::string name;
  int from = 0;
  CellFacts facts;  ///< Of its first frame.
  std::vector<std::string> frame_names;
};

JsonObject tag_json(const Tag& tag, bool in_place) {
  JsonObject json;
  json.text("name", tag.name).whole("from", tag.from).whole("to", tag.from + std::ssize(tag.frame_names) - 1);
  json.text("direction", "forward");
  if (tag.facts.once) {
    json.text("repeat", "1");  // As Aseprite writes it.
  }
  const SpriteMarks& marks = tag.facts.marks;
  return in_place ? json.object("travel", offset_json(marks.travel).real("distance", marks.distance)) : json;
}

std::string members_text(const std::vector<std::string>& members) {
  return fmt::format("{}", fmt::join(members, ",\n"));
}

}  // namespace

std::string make_atlas(const LoadedJob& job, const Destination& destination, int page, Size size) {
  const std::string stem = std::filesystem::path(job.job().input->name).filename();
  const bool numbered = job.series().sheet.value().atlas == AtlasStyle::kAseprite;
  const bool in_place = job.series().request.shot.in_place;

  std::vector<std::string> frames;
  std::vector<Tag> tags;
  for (const SheetFrame& frame : job.sheet().frames_on(page)) {
    const Cell cell = job.cells().at(frame.cell);
    const int number = static_cast<int>(frames.size());
    const std::string name = numbered ? std::to_string(number) : stem + cell.suffix;
    frames.push_back(fmt::format("  {}: {}", json_string(name), frame_json(frame, in_place).str()));
    if (!cell.animation.empty()) {
      if (tags.empty() || tags.back().name != cell.animation) {
        tags.push_back({cell.animation, number, frame.facts});
      }
      tags.back().frame_names.push_back(json_string(name));
    }
  }
  std::vector<std::string> animations;
  std::vector<std::string> frame_tags;
  for (const Tag& tag : tags) {
    animations.push_back(fmt::format("  {}: {}", json_string(tag.name), json_list(tag.frame_names)));
    frame_tags.push_back(tag_json(tag, in_place).str());
  }
  JsonObject meta;
  meta.text("app", "celrast")
      .text("version", CELRAST_VERSION)
      .text("image", destination.picture(job.job(), Pass::kColor, page).filename().string())
      .text("format", "RGBA8888")
      .object("size", size_json(size))
      .text("scale", "1")
      .raw("frameTags", json_list(frame_tags));
  std::vector<std::string> other_pages;
  for (int other = 0; other <= job.sheet().last_page(); ++other) {
    if (other != page) {
      other_pages.push_back(destination.atlas(job.job(), other).filename());
    }
  }
  if (!other_pages.empty()) {
    meta.texts("related_multi_packs", other_pages);
  }
  return fmt::format("{}{}\n}},\n\"animations\": {{\n{}\n}},\n\"meta\": {}}}\n", kAtlasOpening, members_text(frames),
                     members_text(animations), meta.str());
}

}  // namespace celrast
