#include "batch/run/loaded_cells.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "base/portable_math.h"
#include "base/text.h"
#include "celrast/error.h"
#include "raster/frame/diagnostics.h"

namespace celrast {
namespace {

bool shows_only_background(const Image& image, const Frame& frame) {
  const Pixel first = image(0, 0);
  // Every pixel is like the next only if all are alike.
  const std::span<const Pixel> pixels = image.pixels();
  if (std::memcmp(pixels.data(), pixels.data() + 1, pixels.size_bytes() - sizeof(Pixel)) != 0) {
    return false;
  }
  const auto is_near = [](int level, double value) { return std::abs(level - 255 * std::min(value, 1.0)) <= 1; };
  const auto matches = [&](int level, float channel) {
    return is_near(level, frame.color_space == ColorSpace::kLinear ? portable::srgb_encode(channel) : channel);
  };
  const Float3& color = frame.background;
  return first.a == 0 || (is_near(first.a, frame.background_alpha) && matches(first.r, color.x) &&
                          matches(first.g, color.y) && matches(first.b, color.z));
}

/// " of view 1, frame 2 (--time 0.25)", or nothing for a lone picture.
std::string name_in_series(const Cell& cell, const LoadedScene& scene) {
  const Shot& shot = cell.request.shot;
  std::string name = cell.label.empty() ? "" : fmt::format(" of {}", fmt::join(cell.label, ", "));
  if (shot.frames > 1 || !shot.clips.empty()) {
    const std::string clip = shot.clips.empty() ? "" : "--animation " + quote(scene.clips[shot.clip].name) + " ";
    name += fmt::format(" ({}--time {:.9g})", clip, scene.frame.time);
  }
  return name;
}

}  // namespace

LoadedCells::LoadedCells(const Plan& plan, const Job& job, RenderContext& context)
    : series_(plan.series()),
      context_(context),
      cells_(plan.cells(*job.input)),
      first_(job.cell.value_or(0)),
      count_(job.cell ? 1 : cells_->count()) {
  for (int index = 0; index < count_; index = cells_->end_of_variant(first_ + index) - first_) {
    const Cell cell = at(index);
    LoadedScene scene = load(index, cell);
    sizes_[cell.variant] = {scene.width(), scene.height()};
    files_.insert(scene.files.begin(), scene.files.end());
    if (index == 0) {
      first_scene_ = std::move(scene);
    }
  }
}

LoadedScene LoadedCells::load(int index, const Cell& cell) {
  LoadedScene scene = context_.load(cell.request);
  scene.frame.diagnostics = std::make_shared<Diagnostics>();
  const std::scoped_lock lock(mutex_);
  for (std::size_t i = 0; i < scene.warnings.size(); ++i) {
    std::pair<int, std::size_t>& first = warnings_.try_emplace(scene.warnings[i], index, i).first->second;
    first = std::min(first, {index, i});
  }
  return scene;
}

Size LoadedCells::largest() const {
  Size most;
  for (const auto& [variant, size] : sizes_) {
    most = {std::max(most.width, size.width), std::max(most.height, size.height)};
  }
  return most;
}

void LoadedCells::warn(std::string warning, int index) {
  const std::scoped_lock lock(mutex_);
  warnings_.try_emplace(std::move(warning), index, std::numeric_limits<std::size_t>::max());
}

std::vector<std::string> LoadedCells::warnings() const {
  const std::scoped_lock lock(mutex_);
  std::vector<std::string> ordered;
  ordered.reserve(warnings_.size());
  for (const auto& entry : warnings_) {
    ordered.push_back(entry.first);
  }
  std::ranges::stable_sort(ordered, {}, [&](const std::string& warning) { return warnings_.at(warning); });
  for (const auto& [place, first] : nan_warnings_) {
    ordered.push_back(first.second);
  }
  return ordered;
}

DrawnCell LoadedCells::draw(int index, std::span<const Pass> passes) {
  const Cell cell = at(index);
  const LoadedScene later = index == 0 ? LoadedScene() : load(index, cell);
  const LoadedScene& scene = index == 0 ? first_scene_ : later;
  if (scene.width() != size_of(cell).width || scene.height() != size_of(cell).height) {
    throw Error(input().file + ": the scene changed while its pictures were drawn");
  }
  const Shot& shot = cell.request.shot;
  DrawnCell drawn{.facts = {cell_milliseconds(series_, shot, scene), scene.plays_once(shot), scene.marks}};
  for (const Pass pass : passes) {
    drawn.pictures.push_back(context_.draw(scene, cell.request, pass));
    // A scene with no triangles has had its warning when it was read.
    if (pass == Pass::kColor && !scene.frame.draws.empty() &&
        shows_only_background(drawn.pictures.back(), scene.frame)) {
      warn(input().file + ": nothing is drawn; the objects may be out of view, too small, clear, or seen from behind",
           index);
    }
  }
  if (const std::optional<FoundNan> nan = scene.frame.diagnostics->first_nan()) {
    const std::pair found(index,
                          scene.pixel_art ? nan->pixel_art_warning() : nan->warning(name_in_series(cell, scene)));
    const std::scoped_lock lock(mutex_);
    auto& first = nan_warnings_.try_emplace(nan->place, found).first->second;
    first = std::min(first, found);
  }
  return drawn;
}

}  // namespace celrast
