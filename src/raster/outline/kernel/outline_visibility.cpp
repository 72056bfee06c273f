#include "raster/outline/kernel/outline_visibility.h"

#include "raster/outline/contact.h"
#include "raster/tile/kernel/alpha_test.h"
#include "raster/tile/kernel/scan.h"

namespace celrast::CELRAST_ISA {
namespace {

/// Among more groups than this, looking for neighbours costs more than scanning the whole outline again.
constexpr std::size_t kMostSearched = 32;

Mask is_in(Int ids, const Group& group) { return (ids > group.first - 1) & (ids < group.end); }

/// One outline's triangles against what the depth test left in a tile.
class ContactResolver {
 public:
  struct Decision {
    DrawOrder order = DrawOrder::kByDepth;
    Group others{};  ///< The triangles that it holds for.
  };

  ContactResolver(const Tile& tile, const Layer& outline)
      : tile_(tile), outline_(outline), contact_(outline, *tile.binned) {}

  bool has_neighbours() const {
    return tile_.groups.size() > kMostSearched ||
           std::any_of(tile_.groups.begin(), tile_.groups.end(),
                       [&](const Group& other) { return contact_.may_touch(*other.layer); });
  }

  Mask is_within_reach(Float band, Float surface) const {
    const auto depth = static_cast<float>(contact_.most_depth());
    return surface - band < (tile_.binned->view.orthographic ? depth : band * surface * depth);
  }

  /// A pair of triangles meets in many blocks, so recent decisions are kept.
  const Decision& decision(std::int32_t band, std::int32_t other) {
    Recent& recent = recent_[static_cast<std::size_t>(other) % recent_.size()];
    if (recent.band != band || recent.other != other) {
      recent = {band, other, decide(*tile_.triangles[band], other)};
    }
    return recent.decision;
  }

 private:
  struct Recent {
    std::int32_t band = kNoTriangle;
    std::int32_t other = kNoTriangle;
    Decision decision;
  };

  Decision decide(const Triangle& band, std::int32_t other) const {
    const Group& group = tile_.groups[tile_.group_of[other]];
    const Layer& layer = *group.layer;
    if (contact_.may_touch(layer)) {
      return {contact_.order(band, layer, *tile_.triangles[other]), {&layer, other, other + 1}};
    }
    const bool own_spur = (band.flags & Triangle::kSpur) != 0 && layer.draw == outline_.draw && !layer.is_outline();
    return {own_spur ? DrawOrder::kUnder : DrawOrder::kByDepth, group};
  }

  const Tile& tile_;
  const Layer& outline_;
  OutlineContact contact_;
  std::array<Recent, 16> recent_;
};

/// The samples that a triangle of an outline takes.
template <int kSamples>
std::array<Mask, kSamples> taken_by(const Cover<kSamples>& cover, const Tile& tile, const Group& outline,
                                    ContactResolver& resolver) {
  const Int* const ids = &tile.ids[cover.block * kSamples];
  const Float* const nearness = &tile.nearness[cover.block * kSamples];
  const Mask deferred = Mask::first(tile.triangles[cover.id]->is_deferred() ? kLanes : 0);
  std::array<Mask, kSamples> taken;
  std::array<Mask, kSamples> undecided;
  for (int sample = 0; sample < kSamples; ++sample) {
    const Mask drawn = ids[sample] < kNoTriangle;
    const Mask wins_tie = drawn & (cover.nearness[sample] == nearness[sample]) & (ids[sample] > cover.id);
    taken[sample] = deferred & cover.inside[sample] & ((cover.nearness[sample] > nearness[sample]) | wins_tie);
    undecided[sample] = cover.inside[sample] & drawn & !is_in(ids[sample], outline) &
                        resolver.is_within_reach(cover.nearness[sample], nearness[sample]);
  }
  for (int sample = 0; sample < kSamples; ++sample) {
    while (any(undecided[sample])) {
      const auto& [order, others] =
          resolver.decision(cover.id, ids[sample].at(std::countr_zero(undecided[sample].bits())));
      for (int later = sample; later < kSamples; ++later) {
        const Mask alike = undecided[later] & is_in(ids[later], others);
        undecided[later] = undecided[later] ^ alike;
        if (order != DrawOrder::kByDepth) {
          taken[later] = order == DrawOrder::kOver ? taken[later] | alike : taken[later] & !alike;
        }
      }
    }
  }
  return taken;
}

template <int kSamples>
[[gnu::flatten]] void finish_outline(Tile& tile, const Group& outline) {
  ContactResolver resolver(tile, *outline.layer);
  const bool neighbours = resolver.has_neighbours();
  const bool masked = outline.layer->tests_alpha();
  const auto wanted = [&](const Triangle& band) { return neighbours || band.is_deferred(); };
  tile.for_each_run(outline, wanted, [&](const Group& run) {
    const AlphaTest alpha_test(tile, *outline.layer);
    Scanner<kSamples>(tile).scan(run, [&](const Cover<kSamples>& cover) {
      std::array<Mask, kSamples> taken = taken_by(cover, tile, outline, resolver);
      if (masked) {
        alpha_test(patch_of(tile, cover), taken);
      }
      for (int sample = 0; sample < kSamples; ++sample) {
        // No sample moves back, so a blended surface that was hidden stays so.
        Float& nearness = tile.nearness[cover.block * kSamples + sample];
        nearness = select(taken[sample], max(cover.nearness[sample], nearness), nearness);
        Int& ids = tile.ids[cover.block * kSamples + sample];
        ids = select(taken[sample], Int(cover.id), ids);
      }
    });
  });
}

}  // namespace

void finish_outlines(Tile& tile) {
  for (const Group& group : tile.groups) {
    if (group.layer->is_outline()) {
      with_samples(tile.samples, [&]<int kSamples>() { finish_outline<kSamples>(tile, group); });
    }
  }
}

}  // namespace celrast::CELRAST_ISA
