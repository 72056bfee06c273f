// Several pictures gathered into one.
#pragma once

#include <span>
#include <string>

#include "image/rect.h"

namespace celrast {

/// A grid of equal cells, filled row by row.
class SheetLayout {
 public:
  /// With `label_lines` above 0, cells stand apart and have room for that many lines of text below them. Rows hold
  /// `columns` cells if such a sheet is within the size limit, else as many as fit. Throws Error if no sheet fits.
  SheetLayout(int count, int columns, int cell_width, int cell_height, int label_lines);

  int width() const { return columns_ * (cell_width_ + gap_) + gap_; }
  int height() const { return rows_ * (cell_height_ + label_height_ + gap_) + gap_; }
  bool labelled() const { return label_height_ > 0; }
  int text_scale() const { return text_scale_; }
  Rect cell(int index) const;
  Rect label(int index) const;

 private:
  int cell_width_;
  int cell_height_;
  int text_scale_;
  int gap_;
  int label_height_;
  int columns_ = 0;
  int rows_ = 0;
};

/// Copies each picture, unchanged, to the top-left corner of its cell. The rest is zero, or paper with the labels on
/// it if there are any. A label has lines of text; what is not ASCII is shown as "?".
Image compose_sheet(const SheetLayout& layout, std::span<const Image> pictures, std::span<const std::string> labels);

}  // namespace celrast
