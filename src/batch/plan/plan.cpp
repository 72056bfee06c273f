#include "batch/plan/plan.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/limits.h"
#include "celrast/error.h"

namespace celrast {
namespace {

/// Padded so that names sort in order.
std::string numbered(std::string_view word, int number, int count) {
  return fmt::format("_{}{:0{}}", word, number, std::max<std::size_t>(std::to_string(count - 1).size(), 3));
}

}  // namespace

Plan::Plan(std::vector<Input> inputs, Series series) : inputs_(std::move(inputs)), series_(std::move(series)) {
  double cells = static_cast<double>(series_.request.shot.views) * series_.request.shot.frames;
  for (const Sweep& sweep : series_.sweeps) {
    cells *= static_cast<double>(sweep.steps.size());
  }
  const double pictures = cells * static_cast<double>(inputs_.size() * series_.passes.size());
  if (pictures > limits::kJobs) {
    throw Error(fmt::format("these inputs, sweeps, views, frames and passes make {:.15g} pictures; the limit is {}",
                            pictures, limits::kJobs));
  }
  cells_per_input_ = static_cast<int>(cells);
}

Cell Plan::cell(const Input& input, int index) const {
  Cell cell{.request = series_.request};
  cell.request.input = input.file;
  int stride = cells_per_input_;
  for (const Sweep& sweep : series_.sweeps) {
    stride /= static_cast<int>(sweep.steps.size());
    const Sweep::Step& step = sweep.steps[index / stride % sweep.steps.size()];
    cell.request.settings.push_back(step.setting);
    cell.suffix += '_' + step.file_part;
    cell.label.push_back(step.label);
  }
  Shot& shot = cell.request.shot;
  shot.view = index / shot.frames % shot.views;
  shot.frame = index % shot.frames;
  if (shot.views > 1) {
    cell.suffix += numbered("view", shot.view, shot.views);
    cell.label.push_back(fmt::format("view {}", shot.view));
  }
  if (shot.frames > 1) {
    cell.suffix += numbered("frame", shot.frame, shot.frames);
    cell.label.push_back(fmt::format("frame {}", shot.frame));
  }
  return cell;
}

Job Plan::job(int index) const {
  if (series_.sheet) {
    return {&inputs_[index], inputs_[index].name, 0, cells_per_input_};
  }
  const Input& input = inputs_[index / cells_per_input_];
  const int first = index % cells_per_input_;
  return {&input, input.name + cell(input, first).suffix, first, 1};
}

}  // namespace celrast
