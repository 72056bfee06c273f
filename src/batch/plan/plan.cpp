#include "batch/plan/plan.h"

#include <algorithm>

#include "base/parallel.h"

namespace celrast {

Plan::Plan(std::vector<Input> inputs, Series series, ClipLister list_clips)
    : inputs_(std::move(inputs)), series_(std::move(series)), list_clips_(std::move(list_clips)) {
  const Shot& shot = series_.request.shot;
  const auto passes = static_cast<double>(series_.passes.size());
  const double least_cells = variant_count(series_) * shot.views * shot.frames * static_cast<double>(inputs_.size());
  check_picture_count(least_cells * passes);
  if (series_.gathers() || !series_.depends_on_clips()) {
    job_count_ = series_.gathers() ? static_cast<int>(inputs_.size()) : static_cast<int>(least_cells);
    return;
  }
  listed_cells_.resize(inputs_.size());
  for_each_index(inputs_.size(),
                 [&](std::size_t i) { listed_cells_[i] = std::make_shared<Cells>(series_, inputs_[i], list_clips_); });
  for (const std::shared_ptr<const Cells>& cells : listed_cells_) {
    first_jobs_.push_back(job_count_);
    job_count_ += cells->count();
    check_picture_count(job_count_ * passes);
  }
}

std::shared_ptr<const Cells> Plan::cells(const Input& input) const {
  return listed_cells_.empty() ? std::make_shared<Cells>(series_, input, list_clips_)
                               : listed_cells_[&input - inputs_.data()];
}

Job Plan::job(int index) const {
  if (series_.gathers()) {
    return {&inputs_[index], inputs_[index].name};
  }
  const int each = job_count_ / static_cast<int>(inputs_.size());
  const auto after = std::ranges::upper_bound(first_jobs_, index);
  const Input& input = inputs_[first_jobs_.empty() ? index / each : after - first_jobs_.begin() - 1];
  const int cell = first_jobs_.empty() ? index % each : index - *std::prev(after);
  return {&input, input.name + cells(input)->at(cell).suffix, cell};
}

}  // namespace celrast
