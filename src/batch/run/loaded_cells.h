#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <set>
#include <span>
#include <string>
#include <vector>

#include "batch/plan/plan.h"
#include "batch/run/render_context.h"
#include "image/sheet/packing.h"

namespace celrast {

/// What a game must know of a cell besides its pixels.
struct CellFacts {
  int milliseconds = 0;
  bool once = false;  ///< Whether its clip ends, and does not loop.
  SpriteMarks marks;
};

struct DrawnCell {
  std::vector<Image> pictures;  ///< One for each pass that was asked for.
  CellFacts facts;
};

/// The cells of a job, whose scenes have been read and checked, so that their files and sizes are known. They are
/// numbered from 0. Everything throws Error.
class LoadedCells {
 public:
  LoadedCells(const Plan& plan, const Job& job, RenderContext& context);

  const Series& series() const { return series_; }
  const Input& input() const { return cells_->input(); }
  int count() const { return count_; }
  Cell at(int index) const { return cells_->at(first_ + index); }
  int most_frames() const { return cells_->most_frames(); }
  Size size_of(const Cell& cell) const { return sizes_.at(cell.variant); }
  /// The greatest width and the greatest height.
  Size largest() const;

  const std::set<std::filesystem::path>& files() const { return files_; }
  /// Those of the cells that have been loaded, in the cells' order and each once.
  std::vector<std::string> warnings() const;
  void warn(std::string warning, int index = 0);
  /// As LoadedScene has them, for the first cell.
  const std::string& guessed() const { return first_scene_.guessed; }
  const std::string& hint() const { return first_scene_.hint; }

  /// Thread-safe.
  DrawnCell draw(int index, std::span<const Pass> passes);

 private:
  LoadedScene load(int index, const Cell& cell);

  const Series& series_;
  RenderContext& context_;
  std::shared_ptr<const Cells> cells_;
  int first_;
  int count_;
  LoadedScene first_scene_;
  std::map<int, Size> sizes_;  ///< By variant.
  std::set<std::filesystem::path> files_;
  mutable std::mutex mutex_;
  /// Each with the first cell that gave it, and its place among that cell's.
  std::map<std::string, std::pair<int, std::size_t>> warnings_;
  /// For each line of a shader that makes a NaN: the first cell that shows it, and the warning.
  std::map<std::string, std::pair<int, std::string>> nan_warnings_;
};

}  // namespace celrast
