// The alpha test, in batches. One block of a small triangle leaves most of a vector idle, and waits for each step of
// its texture lookup. So covers are held back until their quads fill a batch, and are then passed on in their order.
#pragma once

#include "raster/tile/kernel/alpha_test.h"
#include "raster/tile/kernel/scan.h"

namespace celrast::CELRAST_ISA {

template <int kSamples>
class AlphaQueue {
 public:
  AlphaQueue(const Tile& tile, const AlphaTest& test) : tile_(tile), test_(test) {}

  /// Passes over the quads that are certain to fail the depth test. Returns whether it is time to flush().
  bool add(const Cover<kSamples>& cover) {
    const float slack = slack_ + cover.depth_error;
    Mask wanted = Mask::first(0);
    for (int sample = 0; sample < kSamples; ++sample) {
      const Float lead = cover.nearness[sample] - tile_.nearness[cover.block * kSamples + sample];
      wanted = wanted | (cover.inside[sample] & (lead >= -slack));
    }
    const std::uint32_t quads = quads_with_any(wanted);
    if (quads == 0) {
      return false;
    }
    slack_ = slack;
    covers_[cover_count_] = cover;
    for (Mask& inside : covers_[cover_count_].inside) {
      inside = inside & wanted;
    }
    for (int quad = 0; quad < kQuads; ++quad) {
      quads_[quad_count_] = quad_of_block(patch_of(tile_, cover), quad, cover_count_ * kQuads + quad);
      quad_count_ += quads >> quad & 1U;
    }
    ++cover_count_;
    return quad_count_ > kMostQuads - kQuads || cover_count_ == kMostCovers;
  }

  /// Calls `sink(cover)` for each cover, with only the samples that pass left inside.
  template <class Sink>
  [[gnu::noinline]] void flush(const Sink& sink) {
    if (test_.needs_whole_blocks()) {
      for (std::size_t i = 0; i < cover_count_; ++i) {
        test_(patch_of(tile_, covers_[i]), covers_[i].inside);
      }
    } else if (quad_count_ > 0) {
      test_quads();
    }
    std::for_each_n(covers_.begin(), cover_count_, sink);
    cover_count_ = quad_count_ = 0;
    slack_ = 0;
  }

 private:
  static constexpr std::size_t kMostQuads = kBatchSize * kQuads;
  static constexpr std::size_t kMostCovers = 32;

  void test_quads() {
    std::array<std::array<Float, kSamples>, kBatchSize> kept;
    test_.keep({quads_.data(), quad_count_}, kSamples, kept[0].data());
    std::array<std::array<Float, kSamples>, kMostCovers> kept_by_cover;
    for (std::size_t i = 0; i < cover_count_; ++i) {
      kept_by_cover[i].fill(0.0F);
    }
    for (std::size_t i = 0; i < quad_count_; ++i) {
      for (int sample = 0; sample < kSamples; ++sample) {
        Quad::of(kept[i / kQuads][sample], static_cast<int>(i % kQuads))
            .store(quad_in(kept_by_cover[quads_[i].slot / kQuads][sample], quads_[i].slot % kQuads));
      }
    }
    for (std::size_t i = 0; i < cover_count_; ++i) {
      for (int sample = 0; sample < kSamples; ++sample) {
        covers_[i].inside[sample] = covers_[i].inside[sample] & (kept_by_cover[i][sample] > 0.0F);
      }
    }
  }

  const Tile& tile_;
  const AlphaTest& test_;
  float slack_ = 0;  ///< How far the covers that wait may move a sample back, by winning ties.
  std::size_t cover_count_ = 0;
  std::size_t quad_count_ = 0;
  std::array<Cover<kSamples>, kMostCovers> covers_;
  std::array<Patch, kMostQuads> quads_;  ///< The slot is the cover's place times kQuads, plus the quad's in its block.
};

/// Scans a masked group, and calls `sink(cover)` in order with the samples that pass the alpha test left inside.
template <int kSamples, class Sink>
void scan_masked(Scanner<kSamples>& scanner, const Tile& tile, const Group& group, const Sink& sink) {
  const AlphaTest test(tile, *group.layer);
  AlphaQueue<kSamples> queue(tile, test);
  scanner.scan(group, [&](const Cover<kSamples>& cover) {
    if (queue.add(cover)) {
      queue.flush(sink);
    }
  });
  queue.flush(sink);
}

}  // namespace celrast::CELRAST_ISA
