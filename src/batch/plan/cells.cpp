#include "batch/plan/cells.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/limits.h"
#include "celrast/error.h"

namespace celrast {
namespace {

/// Padded so that names sort in order.
std::string numbered(std::string_view word, int number, int count) {
  return fmt::format("_{}{:0{}}", word, number, std::max<std::size_t>(std::to_string(count - 1).size(), 3));
}

/// The whole number of frames that comes nearest to the rate. A clip that plays once has its last pose as well.
double frames_at_rate(const SeriesClip& clip, double fps) {
  const double steps = std::max(std::round(clip.duration * fps), 1.0);
  return clip.once && clip.duration > 0 ? steps + 1 : steps;
}

}  // namespace

double variant_count(const Series& series) {
  double count = 1;
  for (const Sweep& sweep : series.sweeps) {
    count *= static_cast<double>(sweep.steps.size());
  }
  return count;
}

Cell variant_cell(const Series& series, const Input& input, int variant) {
  Cell cell{.request = series.request, .variant = variant};
  cell.request.input = input.file;
  int stride = static_cast<int>(variant_count(series));
  for (const Sweep& sweep : series.sweeps) {
    stride /= static_cast<int>(sweep.steps.size());
    const Sweep::Step& step = sweep.steps[variant / stride % sweep.steps.size()];
    cell.request.settings.push_back(step.setting);
    cell.suffix += '_' + step.file_part;
    cell.label.push_back(step.label);
  }
  return cell;
}

void check_picture_count(double pictures) {
  if (pictures > limits::kJobs) {
    throw Error(fmt::format("these inputs, sweeps, views, frames and passes make {:.15g} pictures; the limit is {}",
                            pictures, limits::kJobs));
  }
}

int cell_milliseconds(const Series& series, const Shot& shot, const LoadedScene& scene) {
  const auto share = [](double seconds, int steps, int step) {
    constexpr double kLongest = 1e9;
    const auto start = [&](int index) { return std::round(seconds * 1000 * index / steps); };
    return static_cast<int>(std::clamp(start(step + 1) - start(step), 1.0, kLongest));
  };
  if (shot.frames > 1 || (shot.fps && scene.clip_duration > 0)) {
    const bool once = shot.frames > 1 && scene.plays_once(shot);
    return share(scene.clip_duration, once ? shot.frames - 1 : shot.frames, shot.frame);
  }
  constexpr double kAsepriteRate = 10;
  return share(1 / series.views_per_second.value_or(shot.fps.value_or(kAsepriteRate)), 1, shot.fps ? 0 : shot.view);
}

Cells::Cells(const Series& series, const Input& input, const ClipLister& list_clips) : series_(series), input_(input) {
  const int variants = static_cast<int>(variant_count(series));
  if (!series.depends_on_clips()) {
    count_ = variants * series.request.shot.views * series.request.shot.frames;
    return;
  }
  for (int variant = 0; variant < variants; ++variant) {
    add_takes(variant, list_clips);
  }
}

void Cells::add_takes(int variant, const ClipLister& list_clips) {
  const Shot& shot = series_.request.shot;
  std::vector<SeriesClip> clips;
  try {
    clips = list_clips(variant_cell(series_, input_, variant).request);
  } catch (const Error&) {
    clips.clear();
  }
  clips.resize(std::max<std::size_t>(clips.size(), 1));
  std::set<std::string> taken;
  for (int clip = 0; clip < std::ssize(clips); ++clip) {
    const double frames = shot.fps ? frames_at_rate(clips[clip], *shot.fps) : shot.frames;
    check_picture_count((count_ + frames * shot.views) * static_cast<double>(series_.passes.size()));
    Take& take = takes_.emplace_back(Take{count_, variant, clip, static_cast<int>(frames)});
    if (!shot.clips.empty()) {
      take.name = clips[clip].name;
      take.file_part = file_name_part(take.name);
      if (!taken.insert(take.file_part).second) {
        take.file_part += fmt::format("~{}", clip);
      }
    }
    count_ += take.frames * shot.views;
  }
}

Cells::Take Cells::take_of(int index) const {
  if (!takes_.empty()) {
    return *std::prev(std::ranges::upper_bound(takes_, index, {}, &Take::first_cell));
  }
  const Shot& shot = series_.request.shot;
  const int variant = index / (shot.views * shot.frames);
  return {.first_cell = variant * shot.views * shot.frames, .variant = variant, .frames = shot.frames};
}

int Cells::end_of_variant(int index) const {
  const Take take = take_of(index);
  if (takes_.empty()) {
    return take.first_cell + take.frames * series_.request.shot.views;
  }
  const auto next = std::ranges::upper_bound(takes_, take.variant, {}, &Take::variant);
  return next == takes_.end() ? count_ : next->first_cell;
}

int Cells::most_frames() const {
  return takes_.empty() ? series_.request.shot.frames : std::ranges::max_element(takes_, {}, &Take::frames)->frames;
}

Cell Cells::at(int index) const {
  const Take take = take_of(index);
  Cell cell = variant_cell(series_, input_, take.variant);
  Shot& shot = cell.request.shot;
  shot.clip = take.clip;
  shot.frames = take.frames;
  shot.view = (index - take.first_cell) / take.frames;
  shot.frame = (index - take.first_cell) % take.frames;

  const bool named = !shot.clips.empty();
  const bool has_frames = shot.frames > 1 || shot.fps;
  const std::string view = shot.views > 1 ? numbered("view", shot.view, shot.views) : "";
  if (has_frames) {
    cell.animation = (named ? take.name : shot.animation.value_or("animation")) + cell.suffix + view;
  } else if (shot.views > 1) {
    cell.animation = (named ? take.name + "_turntable" : "turntable") + cell.suffix;
  }
  cell.suffix += (named ? '_' + take.file_part : "") + view;
  if (shot.views > 1) {
    cell.label.push_back(fmt::format("view {}", shot.view));
  }
  if (has_frames) {
    cell.suffix += numbered("frame", shot.frame, shot.frames);
    cell.label.push_back(fmt::format("frame {}", shot.frame));
  }
  return cell;
}

}  // namespace celrast
