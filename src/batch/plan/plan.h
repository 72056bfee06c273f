// The jobs of a run. They are made from their numbers on demand, so a long run takes no more memory than a short one.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "batch/plan/cells.h"

namespace celrast {

/// What becomes one picture in each pass: a cell, or all of an input's cells as a sheet or an animated picture.
struct Job {
  const Input* input = nullptr;
  std::string name;         ///< A relative path, without an extension.
  std::optional<int> cell;  ///< None for all.
};

/// Process `index` of `count` takes every count-th job.
struct Shard {
  int index = 0;
  int count = 1;
  int share_of(int jobs) const { return (jobs + count - 1 - index) / count; }
};

class Plan {
 public:
  /// If the number of jobs depends on the inputs' clips, this lists them all. Throws Error for more pictures than one
  /// run may have.
  Plan(std::vector<Input> inputs, Series series, ClipLister list_clips = {});
  Plan(const Plan&) = delete;
  Plan& operator=(const Plan&) = delete;

  const std::vector<Input>& inputs() const { return inputs_; }
  const Series& series() const { return series_; }

  int job_count() const { return job_count_; }
  Job job(int index) const;

  /// `input` is one of inputs(). It may have to be loaded. Throws Error.
  std::shared_ptr<const Cells> cells(const Input& input) const;

 private:
  std::vector<Input> inputs_;
  Series series_;
  ClipLister list_clips_;
  int job_count_ = 0;
  /// For each input, where inputs have different numbers of jobs; else empty.
  std::vector<std::shared_ptr<const Cells>> listed_cells_;
  std::vector<int> first_jobs_;
};

}  // namespace celrast
