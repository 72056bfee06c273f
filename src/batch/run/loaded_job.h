#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "batch/plan/plan.h"
#include "batch/run/render_context.h"
#include "image/sheet.h"

namespace celrast {

/// A job whose scene has been read and checked, so that its files and size are known.
class LoadedJob {
 public:
  /// What one combination of swept values gives.
  struct Variant {
    int width = 0;
    int height = 0;
    double clip_duration = 0;
  };

  /// Throws Error.
  LoadedJob(const Plan& plan, Job job, RenderContext& context);

  const Plan& plan() const { return plan_; }
  const Job& job() const { return job_; }
  const std::set<std::filesystem::path>& files() const { return files_; }
  const std::vector<std::string>& warnings() const { return warnings_; }
  int width() const { return layout_ ? layout_->width() : first_frame_.width; }
  int height() const { return layout_ ? layout_->height() : first_frame_.height; }

  /// For a sheet only.
  const SheetLayout& layout() const { return layout_.value(); }
  const Variant& variant_of(int cell) const { return variants_[cell / plan_.shots_per_setting()]; }

  Image draw(Pass pass) const;

 private:
  void add_variant(LoadedScene scene);
  SheetLayout lay_out() const;
  Image draw_sheet(Pass pass) const;

  const Plan& plan_;
  Job job_;
  RenderContext& context_;
  Frame first_frame_;
  std::vector<Variant> variants_;
  std::set<std::filesystem::path> files_;
  std::vector<std::string> warnings_;
  std::optional<SheetLayout> layout_;
};

}  // namespace celrast
