// All the cells of an input, laid out on one page or several.
#pragma once

#include <optional>

#include "batch/run/loaded_cells.h"
#include "image/sheet/grid.h"

namespace celrast {

/// A cell as the atlas describes it.
struct SheetFrame {
  int cell = 0;
  int page = 0;
  Rect area;  ///< On its page.
  Size size;  ///< Of the whole picture.
  Rect kept;  ///< The part of the picture that trimming left.
  CellFacts facts;
};

/// A plain grid is laid out before anything is drawn. A trimmed sheet is not: the first question about it draws every
/// cell in every pass, since all passes share one layout. Everything throws Error.
class SheetPages {
 public:
  explicit SheetPages(LoadedCells& cells);

  int count();
  Image draw(Pass pass, int page);
  /// In the cells' order. They are complete once the page has been drawn.
  std::span<const SheetFrame> frames_on(int page) const;
  /// Once any page has been drawn.
  int last_page() const { return frames_.back().page; }

 private:
  void lay_out_grid();
  void pack();
  /// Returns, for each cell, the number of the first that has the same pixels.
  std::vector<int> draw_trimmed();
  Image draw_grid(Pass pass);
  Image draw_packed(Pass pass, int page);

  LoadedCells& cells_;
  SheetOptions options_;
  std::vector<SheetFrame> frames_;           ///< One for each cell.
  std::optional<SheetLayout> grid_;          ///< If the sheet is not packed.
  std::vector<Size> pages_;                  ///< If it is, and once it has been.
  std::vector<std::vector<Image>> trimmed_;  ///< By cell and pass.
};

}  // namespace celrast
