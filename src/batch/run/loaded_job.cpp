#include "batch/run/loaded_job.h"

#include <fmt/format.h>
#include <tbb/parallel_for.h>

#include <algorithm>
#include <cmath>

#include "celrast/error.h"

namespace celrast {
namespace {

/// A row for each run of whatever changes fastest. If only one thing changes: a strip if it is short, else a square.
int preferred_columns(const Series& series, int cells) {
  int run = series.request.shot.frames > 1 ? series.request.shot.frames : series.request.shot.views;
  for (auto sweep = series.sweeps.rbegin(); run == 1 && sweep != series.sweeps.rend(); ++sweep) {
    run = static_cast<int>(sweep->steps.size());
  }
  const int longest_strip = series.sweeps.empty() ? 16 : 5;
  return run < cells || cells <= longest_strip ? run : static_cast<int>(std::ceil(std::sqrt(cells)));
}

}  // namespace

LoadedJob::LoadedJob(const Plan& plan, Job job, RenderContext& context)
    : plan_(plan), job_(std::move(job)), context_(context) {
  for (int i = 0; i < job_.cell_count; i += plan.shots_per_setting()) {
    add_variant(context.load(plan.cell(*job_.input, job_.first_cell + i).request));
  }
  if (plan.series().sheet) {
    layout_ = lay_out();
  }
}

void LoadedJob::add_variant(LoadedScene scene) {
  variants_.push_back({scene.frame.width, scene.frame.height, scene.clip_duration});
  files_.insert(scene.files.begin(), scene.files.end());
  for (std::string& warning : scene.warnings) {
    if (std::ranges::count(warnings_, warning) == 0) {
      warnings_.push_back(std::move(warning));
    }
  }
  if (variants_.size() == 1) {
    first_frame_ = std::move(scene.frame);
  }
}

SheetLayout LoadedJob::lay_out() const {
  const auto label_lines = plan_.series().sweeps.empty() ? 0 : plan_.cell(*job_.input, 0).label.size();
  try {
    return {job_.cell_count, preferred_columns(plan_.series(), job_.cell_count),
            std::ranges::max(variants_, {}, &Variant::width).width,
            std::ranges::max(variants_, {}, &Variant::height).height, static_cast<int>(label_lines)};
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}", job_.input->file, error.what()));
  }
}

Image LoadedJob::draw(Pass pass) const { return layout_ ? draw_sheet(pass) : context_.draw(first_frame_, pass); }

Image LoadedJob::draw_sheet(Pass pass) const {
  std::vector<Image> pictures(job_.cell_count);
  // The other passes hold data, which a label would spoil.
  std::vector<std::string> labels(layout_->labelled() && pass == Pass::kColor ? job_.cell_count : 0);
  tbb::parallel_for(0, job_.cell_count, [&](int i) {
    const Cell cell = plan_.cell(*job_.input, i);
    pictures[i] = context_.draw(i == 0 ? first_frame_ : context_.load(cell.request).frame, pass);
    if (pictures[i].width() != variant_of(i).width || pictures[i].height() != variant_of(i).height) {
      throw Error(fmt::format("{}: the scene changed while its sheet was drawn", job_.input->file));
    }
    if (!labels.empty()) {
      labels[i] = fmt::format("{}", fmt::join(cell.label, "\n"));
    }
  });
  return compose_sheet(*layout_, pictures, labels);
}

}  // namespace celrast
