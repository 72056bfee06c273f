#include "batch/run/animated_picture.h"

#include <tbb/task_arena.h>

#include <algorithm>

#include "base/parallel.h"
#include "celrast/error.h"
#include "image/encode/animation.h"

namespace celrast {
namespace {

/// Draws `count` cells, evenly spread over all, a batch at a time, and hands them to `take` in order.
void stream_cells(LoadedCells& cells, int count, const std::function<void(const DrawnCell&)>& take) {
  constexpr std::int64_t kPixelsInBatch = std::int64_t{1} << 24U;
  const std::int64_t pixels = std::int64_t{cells.largest().width} * cells.largest().height;
  const auto most = std::clamp<std::int64_t>(kPixelsInBatch / pixels, 1, 4 * tbb::this_task_arena::max_concurrency());
  for (std::int64_t first = 0; first < count; first += most) {
    std::vector<DrawnCell> batch(std::min(most, count - first));
    for_each_index(batch.size(), [&](std::size_t i) {
      const auto index = (first + static_cast<std::int64_t>(i)) * cells.count() / count;
      batch[i] = cells.draw(static_cast<int>(index), std::array{Pass::kColor});
    });
    std::ranges::for_each(batch, std::cref(take));
  }
}

}  // namespace

std::string draw_animated_picture(LoadedCells& cells, const Encoding& encoding, std::string_view stamp) {
  constexpr int kPreviews = 8;
  const std::unique_ptr<AnimationEncoder> encoder = animation_encoder(encoding, stamp);
  if (encoder->needs_previews()) {
    stream_cells(cells, std::min(cells.count(), kPreviews),
                 [&](const DrawnCell& cell) { encoder->preview(cell.pictures.front()); });
  }
  const Size size = cells.largest();
  std::optional<PixelFormat> format;
  stream_cells(cells, cells.count(), [&](const DrawnCell& cell) {
    const Image& frame = cell.pictures.front();
    if (frame.width() != size.width || frame.height() != size.height ||
        frame.format() != format.value_or(frame.format())) {
      throw Error(cells.input().file +
                  ": the frames of an animated picture must have one size, and be all opaque or all transparent");
    }
    format = frame.format();
    if (const std::string_view loss = alpha_warning(frame, encoding.format); !loss.empty()) {
      cells.warn((cells.input().file + ": ").append(loss));
    }
    try {
      encoder->add(frame, cell.facts.milliseconds);
    } catch (const Error& error) {
      throw Error(cells.input().file + ": " + error.what());
    }
  });
  return encoder->finish();
}

}  // namespace celrast
