// The pictures that a series makes of one input.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "batch/plan/inputs.h"
#include "batch/plan/series.h"

namespace celrast {

/// One combination of swept values, clip, view and frame.
struct Cell {
  SceneRequest request;
  std::string suffix;              ///< What sets its file's name apart: "_steps=3_Walk_view002".
  std::vector<std::string> label;  ///< The same for people, in lines.
  /// The run of cells that a game would play, to which it belongs: a view's frames, or else the views. Empty for none.
  std::string animation;
  int variant = 0;  ///< Which combination of swept values. The cells of one share their files and their size.
};

/// The clips that a request plays. Throws Error.
using ClipLister = std::function<std::vector<SeriesClip>(const SceneRequest&)>;

/// Frames change fastest, then views, then clips, then the last sweep. Cells are made from their numbers on demand.
class Cells {
 public:
  /// The series and the input must outlive it. `list_clips` is asked only if the series depends on clips. Where it
  /// fails there is one frame, whose job reports why. Throws Error for more cells than one run may have.
  Cells(const Series& series, const Input& input, const ClipLister& list_clips);

  const Input& input() const { return input_; }
  int count() const { return count_; }
  Cell at(int index) const;
  /// The number of the first cell of the next variant, or count() after the last.
  int end_of_variant(int index) const;
  /// The most frames that any clip has.
  int most_frames() const;

 private:
  /// One clip of one variant, in all its views.
  struct Take {
    int first_cell = 0;
    int variant = 0;
    int clip = 0;
    int frames = 1;
    std::string name;       ///< Only with --clips.
    std::string file_part;  ///< Likewise.
  };

  void add_takes(int variant, const ClipLister& list_clips);
  Take take_of(int index) const;

  const Series& series_;
  const Input& input_;
  std::vector<Take> takes_;  ///< Empty unless the series depends on clips; otherwise each variant is one take.
  int count_ = 0;
};

/// How many combinations of swept values there are. It is a double, since it may be beyond every limit.
double variant_count(const Series& series);

/// The first cell of a variant, before its clips are known.
Cell variant_cell(const Series& series, const Input& input, int variant);

/// Throws Error if a run may not have so many pictures.
void check_picture_count(double pictures);

/// How long a cell is shown, in whole milliseconds that are rounded so that the frames add up to their clip.
int cell_milliseconds(const Series& series, const Shot& shot, const LoadedScene& scene);

}  // namespace celrast
