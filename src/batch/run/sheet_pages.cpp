#include "batch/run/sheet_pages.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "base/limits.h"
#include "base/parallel.h"
#include "celrast/error.h"
#include "image/sheet/bleed.h"

namespace celrast {
namespace {

/// The largest texture that every WebGL device takes, near enough.
constexpr int kDefaultPageSide = 4096;
/// How far colour is bled at least, which serves bilinear filtering and the first two mipmap levels.
constexpr int kLeastBleed = 4;

/// A row for each run of whatever changes fastest. If only one thing changes: a strip if it is short, else a square.
int preferred_columns(const LoadedCells& cells) {
  const Series& series = cells.series();
  int run = cells.most_frames() > 1 ? cells.most_frames() : series.request.shot.views;
  for (auto sweep = series.sweeps.rbegin(); run == 1 && sweep != series.sweeps.rend(); ++sweep) {
    run = static_cast<int>(sweep->steps.size());
  }
  run = run == 1 ? cells.count() : run;
  const int longest_strip = series.sweeps.empty() ? 16 : 5;
  const bool square = run == cells.count() && run > longest_strip;
  return square ? static_cast<int>(std::ceil(std::sqrt(run))) : run;
}

/// The part of a cell in which any pass shows something; one pixel if none does.
Rect content_bounds(std::span<const Image> pictures) {
  Rect bounds = pictures.front().format() == PixelFormat::kRgba ? Rect{} : whole_rect(pictures.front());
  for (const Image& picture : pictures) {
    const Pixel nothing = empty_pixel(picture.format());
    bounds = enclose(bounds, bounds_where(picture, [&](int x, int y) { return picture(x, y) != nothing; }));
  }
  return bounds.empty() ? Rect{0, 0, 1, 1} : bounds;
}

std::string_view bytes_of(const Image& picture) {
  return {reinterpret_cast<const char*>(picture.pixels().data()), picture.pixels().size_bytes()};
}

bool same_pixels(const Image& a, const Image& b) { return a.width() == b.width() && bytes_of(a) == bytes_of(b); }

}  // namespace

SheetPages::SheetPages(LoadedCells& cells)
    : cells_(cells), options_(cells.series().sheet.value()), frames_(cells.count()) {
  for (int i = 0; i < cells.count(); ++i) {
    const Size size = cells.size_of(cells.at(i));
    frames_[i] = {.cell = i, .size = size, .kept = {0, 0, size.width, size.height}};
  }
  if (!cells.series().packs()) {
    lay_out_grid();
  } else if (!options_.trim) {
    pack();
  }
}

void SheetPages::lay_out_grid() {
  const auto label_lines = cells_.series().sweeps.empty() ? 0 : cells_.at(0).label.size();
  const Size cell = cells_.largest();
  try {
    const SheetLayout& grid = grid_.emplace(cells_.count(), preferred_columns(cells_), cell.width, cell.height,
                                            static_cast<int>(label_lines));
    for (int i = 0; i < cells_.count(); ++i) {
      frames_[i].area = {grid.cell(i).x, grid.cell(i).y, frames_[i].size.width, frames_[i].size.height};
    }
  } catch (const Error& error) {
    throw Error(fmt::format("{}: {}, or give --max-sheet for several pages", cells_.input().file, error.what()));
  }
}

std::vector<int> SheetPages::draw_trimmed() {
  trimmed_.assign(frames_.size(), {});
  for_each_index(frames_.size(), [&](std::size_t i) {
    const DrawnCell drawn = cells_.draw(static_cast<int>(i), cells_.series().passes);
    frames_[i].facts = drawn.facts;
    frames_[i].kept = content_bounds(drawn.pictures);
    for (const Image& picture : drawn.pictures) {
      trimmed_[i].push_back(crop(picture, frames_[i].kept));
    }
  });
  if (trimmed_.front().front().format() != PixelFormat::kRgba) {
    cells_.warn(cells_.input().file +
                ": there is nothing to trim on an opaque background; give --background transparent");
  }
  std::vector<int> firsts(frames_.size());
  std::unordered_map<std::string_view, std::vector<int>> by_color;
  for (int i = 0; i < std::ssize(firsts); ++i) {
    std::vector<int>& alike = by_color[bytes_of(trimmed_[i].front())];
    const auto same = std::ranges::find_if(
        alike, [&](int other) { return std::ranges::equal(trimmed_[i], trimmed_[other], same_pixels); });
    firsts[i] = same != alike.end() ? *same : alike.emplace_back(i);
  }
  return firsts;
}

void SheetPages::pack() {
  const std::vector<int> contents = options_.trim ? draw_trimmed() : std::vector<int>();
  const int padding = options_.padding.value_or(0);
  std::vector<PackItem> items;
  std::string animation = cells_.at(0).animation;
  int needed = 0;
  for (int i = 0, group = 0; i < cells_.count(); ++i) {
    const std::string last = std::exchange(animation, cells_.at(i).animation);
    group += animation != last ? 1 : 0;
    const Rect& kept = frames_[i].kept;
    items.push_back({{kept.width, kept.height}, options_.trim ? contents[i] : i, group});
    needed = std::max(needed, std::max(kept.width, kept.height) + 2 * padding);
  }
  const PackRules rules{options_.max_side.value_or(std::clamp(needed, kDefaultPageSide, limits::kPictureSide)),
                        padding};
  if (needed > rules.max_side) {
    throw Error(fmt::format(
        "{}: a frame takes {} pixels with its padding, and a page has only {}; lower --size or raise --max-sheet",
        cells_.input().file, needed, rules.max_side));
  }
  Packing packing = options_.trim ? pack_tightly(items, rules) : pack_in_rows(items, rules, preferred_columns(cells_));
  for (int i = 0; i < cells_.count(); ++i) {
    frames_[i].page = packing.places[i].page;
    frames_[i].area = packing.places[i].area;
    const bool split = i > 0 && items[i].group == items[i - 1].group && frames_[i].page != frames_[i - 1].page;
    if (const std::string name = split ? cells_.at(i).animation : ""; !name.empty()) {
      cells_.warn(fmt::format("{}: the animation \"{}\" does not fit one page, so each page's atlas lists a part of it",
                              cells_.input().file, name),
                  i);
    }
  }
  pages_ = std::move(packing.pages);
}

int SheetPages::count() {
  if (!grid_ && pages_.empty()) {
    pack();
  }
  return grid_ ? 1 : static_cast<int>(pages_.size());
}

std::span<const SheetFrame> SheetPages::frames_on(int page) const {
  return {std::ranges::lower_bound(frames_, page, {}, &SheetFrame::page),
          std::ranges::upper_bound(frames_, page, {}, &SheetFrame::page)};
}

Image SheetPages::draw(Pass pass, int page) {
  if (page >= count()) {
    throw Error(fmt::format("{}: the sheet has fewer pages than its first one says; draw it without --resume",
                            cells_.input().file));
  }
  return grid_ ? draw_grid(pass) : draw_packed(pass, page);
}

Image SheetPages::draw_grid(Pass pass) {
  const SheetLayout& grid = grid_.value();
  std::vector<Image> pictures(frames_.size());
  // The other passes hold data, which a label would spoil.
  std::vector<std::string> labels(grid.labelled() && pass == Pass::kColor ? frames_.size() : 0);
  for_each_index(frames_.size(), [&](std::size_t i) {
    DrawnCell drawn = cells_.draw(static_cast<int>(i), {&pass, 1});
    pictures[i] = std::move(drawn.pictures.front());
    frames_[i].facts = drawn.facts;
    if (!labels.empty()) {
      labels[i] = fmt::format("{}", fmt::join(cells_.at(static_cast<int>(i)).label, "\n"));
    }
  });
  return compose_sheet(grid, pictures, labels);
}

Image SheetPages::draw_packed(Pass pass, int page) {
  const std::span<const SheetFrame> on_page = frames_on(page);
  const int first = on_page.front().cell;
  const std::vector<Pass>& passes = cells_.series().passes;
  const auto pass_index = std::ranges::find(passes, pass) - passes.begin();
  std::vector<Image> drawn(options_.trim ? 0 : on_page.size());
  for_each_index(drawn.size(), [&](std::size_t i) {
    DrawnCell cell = cells_.draw(first + static_cast<int>(i), {&pass, 1});
    drawn[i] = std::move(cell.pictures.front());
    frames_[first + i].facts = cell.facts;
  });
  const auto picture = [&](std::size_t i) -> const Image& {
    return options_.trim ? trimmed_[first + i][pass_index] : drawn[i];
  };
  PixelFormat format = picture(0).format();
  std::vector<Rect> areas;
  for (std::size_t i = 0; i < on_page.size(); ++i) {
    format = picture(i).format() == PixelFormat::kRgba ? PixelFormat::kRgba : format;
    areas.push_back(on_page[i].area);
  }
  Image sheet(pages_[page].width, pages_[page].height, format, empty_pixel(format));
  for (std::size_t i = 0; i < areas.size(); ++i) {
    paste(picture(i), sheet, areas[i].x, areas[i].y);
  }
  if (options_.trim || options_.padding) {
    const int padding = options_.padding.value_or(0);
    bleed_colors(sheet, areas, format == PixelFormat::kRgba ? std::max(padding, kLeastBleed) : padding);
  }
  return sheet;
}

}  // namespace celrast
