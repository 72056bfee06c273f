#include "raster/shadow/kernel/compact_bins.h"

#include <algorithm>

#include "base/assert.h"
#include "raster/geometry/kernel/geometry.h"

namespace celrast::CELRAST_ISA {
namespace {

constexpr std::uint32_t kClusterTriangles = Chunk::kMostTriangles / 256;

}  // namespace

void CompactBins::reuse_scratch() {
  pool_.recycle();
  scratch_.forget();
}

void CompactBins::bin(const BinnedView& target, Chunk& chunk, Arena& arena) {
  CELRAST_ASSERT(target.compact && chunk.count <= Chunk::kMostTriangles);
  reuse_scratch();
  binner_.begin(target, chunk);
  bin_surface(binner_, chunk);
  const std::span<const Run> full = binner_.finish();
  Run* compact = arena.allocate<Run>(full.size());
  chunk.runs = {compact, full.size()};
  for (Run run : full) {
    clusters_.clear();
    for (const Triangle* triangle : std::span(run.triangles, run.count)) {
      const auto cluster = static_cast<std::uint8_t>((triangle->source - chunk.first) / kClusterTriangles);
      if (clusters_.empty() || clusters_.back() != cluster) {
        clusters_.push_back(cluster);
      }
    }
    auto* kept = arena.allocate<std::uint8_t>(clusters_.size());
    std::copy(clusters_.begin(), clusters_.end(), kept);
    run.clusters = kept;
    run.count = static_cast<std::uint32_t>(clusters_.size());
    run.chunk = static_cast<std::uint32_t>(&chunk - target.chunks.data());
    *compact++ = run;
  }
}

std::span<const Run> CompactBins::expand(const BinnedView& target, int tile) {
  CELRAST_ASSERT(target.compact);
  reuse_scratch();
  runs_.clear();
  for (const Run& compact : target.runs_of(tile)) {
    const Chunk& chunk = target.chunks[compact.chunk];
    binner_.begin(target, chunk, tile);
    for (std::uint32_t i = 0, end = 0; i < compact.count; i = end) {
      for (end = i + 1; end < compact.count && compact.clusters[end] == compact.clusters[end - 1] + 1;) {
        ++end;
      }
      const std::uint32_t first = compact.clusters[i] * kClusterTriangles;
      bin_surface(binner_, {.layer = chunk.layer,
                            .first = chunk.first + first,
                            .count = std::min((end - i) * kClusterTriangles, chunk.count - first)});
    }
    for (const Run& run : binner_.finish()) {
      if (run.tile == compact.tile) {
        runs_.push_back(run);
      }
    }
  }
  return runs_;
}

}  // namespace celrast::CELRAST_ISA
