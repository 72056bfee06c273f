#pragma once

#include <optional>

#include "batch/run/sheet_pages.h"

namespace celrast {

/// A job whose scene has been read and checked. It is used by one thread at a time. Everything throws Error.
class LoadedJob {
 public:
  LoadedJob(const Plan& plan, Job job, RenderContext& context) : job_(std::move(job)), cells_(plan, job_, context) {
    if (plan.series().sheet) {
      sheet_.emplace(cells_);
    }
  }

  const Job& job() const { return job_; }
  const Series& series() const { return cells_.series(); }
  LoadedCells& cells() { return cells_; }
  const LoadedCells& cells() const { return cells_; }
  /// For a sheet only.
  const SheetPages& sheet() const { return sheet_.value(); }

  /// About how many pixels it holds while it is drawn.
  std::int64_t pixels() const {
    return std::int64_t{cells_.largest().width} * cells_.largest().height * cells_.count();
  }

  /// For a trimmed sheet, this draws it.
  int page_count() { return sheet_ ? sheet_->count() : 1; }
  /// Not for an animated picture.
  Image draw(Pass pass, int page) {
    return sheet_ ? sheet_->draw(pass, page) : std::move(cells_.draw(0, {&pass, 1}).pictures.front());
  }

 private:
  Job job_;
  LoadedCells cells_;
  std::optional<SheetPages> sheet_;
};

}  // namespace celrast
