// The jobs of a run. They are made from their numbers on demand, so a long run takes no more memory than a short one.
#pragma once

#include <array>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "batch/plan/inputs.h"
#include "batch/plan/sweep.h"
#include "celrast/render_options.h"
#include "scene/load.h"

namespace celrast {

/// In the order of Pass.
inline constexpr std::array<std::string_view, 4> kPassNames{"color", "depth", "normal", "id"};
inline std::string_view pass_name(Pass pass) { return kPassNames[static_cast<std::size_t>(pass)]; }

/// What to draw of each input.
struct Series {
  SceneRequest request;  ///< Without its input. Its shot gives the numbers of views and frames.
  std::vector<Sweep> sweeps;
  bool sheet = false;
  std::vector<Pass> passes{Pass::kColor};
};

/// One combination of swept values, view and frame. Frames change fastest, then views, then the last sweep.
struct Cell {
  SceneRequest request;
  std::string suffix;              ///< What sets its file's name apart: "_steps=3_view002".
  std::vector<std::string> label;  ///< The same for people, in lines.
};

/// What becomes one picture in each pass: a cell, or a sheet of all of an input's cells.
struct Job {
  const Input* input = nullptr;
  std::string name;  ///< A relative path, without an extension.
  int first_cell = 0;
  int cell_count = 1;
};

/// Process `index` of `count` takes every count-th job.
struct Shard {
  int index = 0;
  int count = 1;
  int share_of(int jobs) const { return (jobs + count - 1 - index) / count; }
};

class Plan {
 public:
  /// Throws Error for more pictures than one run may have.
  Plan(std::vector<Input> inputs, Series series);

  const std::vector<Input>& inputs() const { return inputs_; }
  const Series& series() const { return series_; }

  int cells_per_input() const { return cells_per_input_; }
  /// A run of this many cells shares its swept values, and so its files and its size.
  int shots_per_setting() const { return series_.request.shot.views * series_.request.shot.frames; }
  Cell cell(const Input& input, int index) const;

  int job_count() const { return static_cast<int>(inputs_.size()) * (series_.sheet ? 1 : cells_per_input_); }
  Job job(int index) const;

 private:
  std::vector<Input> inputs_;
  Series series_;
  int cells_per_input_ = 1;
};

}  // namespace celrast
