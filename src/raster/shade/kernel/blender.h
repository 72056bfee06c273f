// Blended layers, sorted at each sample. Going from near to far, each fragment takes its alpha of what is left of the
// sample, and the opaque surface gets the rest. That gives every fragment a weight, and weighted colours just add up.
#pragma once

#include "raster/shade/kernel/canvas.h"
#include "raster/shade/kernel/painter.h"
#include "raster/tile/kernel/depth_ties.h"
#include "raster/tile/kernel/scan.h"

namespace celrast::CELRAST_ISA {

class Blender {
 public:
  /// Finds the blended fragments in front of the tile's opaque surfaces. Returns whether there are any.
  /// With `veils`, what shows through the tile's veils counts as blended over them.
  bool find(const Tile& tile, bool veils);

  /// Shades and weighs them. Returns what is left of each sample, laid out like the tile's ids.
  const Float* weigh(const FramePlan& plan, const Tile& tile, Painter& painter);

  void add_to(Canvas& canvas, const Tile& tile) const;

 private:
  struct Fragment {
    std::array<Quad, 4> color;
    Quad weight;
    int queue;
    bool writes_depth;
    float nearest;  ///< Of its samples.
    /// Below 0 for an ordinary fragment. Otherwise it lies behind a veil, and shows through it this strongly.
    float through_veil = -1;
    std::int32_t id;
    float depth_error;
  };

  template <int kSamples>
  void find_in_group(const Tile& tile, const Group& group);
  template <int kSamples>
  void find_behind_veils(const Tile& tile, const Group& group);
  /// Adds a fragment like `model` for each quad of a block in which some sample is `seen`.
  template <int kSamples>
  void add_fragments(const Tile& tile, const Cover<kSamples>& cover, const std::array<Float, kSamples>& seen,
                     Fragment model);
  /// Fills `unveiled_`, if the tile has both a veil and something that shows through. Returns whether it has.
  bool look_behind_veils(const Tile& tile);
  void sort_by_quad(const Tile& tile);
  /// Gives fragments in one plane the same depth, and drops the far side of a sheet. `layers` are one quad's fragments,
  /// in the order of the scene.
  void settle_ties(std::span<const std::uint32_t> layers, int samples, DepthTies& ties);
  /// A GPU draws the queues from the lowest, so what writes depth hides what is behind it in a higher one. `layers` are
  /// one quad's fragments, from the highest queue.
  void hide_behind_depth_writers(std::span<const std::uint32_t> layers, int samples);
  /// `layers` are one quad's fragments, in about the right order. Returns what is left of the sample.
  Quad weigh_sample(std::span<const std::uint32_t> layers, int samples, int sample);
  bool in_order(std::span<const std::uint32_t> layers, int samples, int sample) const;

  std::vector<Patch> patches_;           ///< In the order of the scene, one for each fragment.
  std::vector<std::size_t> group_ends_;  ///< Into `patches_`.
  std::vector<Fragment> fragments_;
  std::vector<Quad> nearness_;  ///< At [fragment * samples + sample].
  std::vector<std::uint32_t> quad_starts_;
  std::vector<std::uint32_t> order_;  ///< Fragments by quad.
  std::vector<std::uint32_t> lane_order_;
  std::vector<Float> left_;
  Tile unveiled_;  ///< The tile as it would be without its veils.
};

}  // namespace celrast::CELRAST_ISA
