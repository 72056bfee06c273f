#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "batch/plan/sweep.h"
#include "celrast/render_options.h"
#include "scene/load.h"

namespace celrast {

/// In the order of Pass.
inline constexpr std::array<std::string_view, 8> kPassNames{"color",       "depth",  "normal", "id",
                                                            "view_normal", "albedo", "lines",  "shadow"};
inline std::string_view pass_name(Pass pass) { return kPassNames[static_cast<std::size_t>(pass)]; }

/// What an atlas calls its frames: by the names that their files would have had, or by number.
enum class AtlasStyle { kHash, kAseprite };

struct SheetOptions {
  bool trim = false;
  std::optional<int> padding;
  std::optional<int> max_side;  ///< Of a page.
  AtlasStyle atlas = AtlasStyle::kHash;
};

/// What to draw of each input.
struct Series {
  SceneRequest request;  ///< Without its input. Its shot gives the clips, and the numbers of views and frames.
  std::vector<Sweep> sweeps;
  std::optional<SheetOptions> sheet;
  bool animated = false;  ///< Whether an input's cells are the frames of one animated picture.
  std::vector<Pass> passes{Pass::kColor};
  std::optional<double> views_per_second;  ///< Of a turntable that plays no clip.

  /// Whether all of an input's cells make one job.
  bool gathers() const { return sheet || animated; }
  /// Whether only a scene can tell how many cells it has.
  bool depends_on_clips() const { return request.shot.fps || !request.shot.clips.empty(); }
  /// Whether a sheet is packed for a game engine, on as many pages as it needs, and is not one plain grid.
  bool packs() const {
    return sheet && (sheet->trim || sheet->padding || sheet->max_side || !request.shot.clips.empty());
  }
};

}  // namespace celrast
