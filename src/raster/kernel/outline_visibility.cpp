#include "raster/kernel/outline_visibility.h"

#include <functional>

#include "raster/contact.h"
#include "raster/kernel/alpha_test.h"

namespace celrast::CELRAST_ISA {
namespace {

/// Among more groups than this, looking for neighbours costs more than scanning the whole outline again.
constexpr std::size_t kMostSearched = 32;

Mask is_in(Int ids, const Group& group) { return (ids > group.first - 1) & (ids < group.end); }

/// A spur shows over anything behind it but its own surface.
template <int kSamples>
void draw_spur(Tile& tile, const Group& spur, const Group& surface) {
  const AlphaTest alpha_test(tile, *spur.layer);
  Scanner<kSamples>(tile).scan(spur, [&](const Cover<kSamples>& cover) {
    Int* const ids = &tile.ids[cover.block * kSamples];
    Float* const nearness = &tile.nearness[cover.block * kSamples];
    std::array<Mask, kSamples> shown;
    for (int sample = 0; sample < kSamples; ++sample) {
      shown[sample] = cover.inside[sample] & (cover.nearness[sample] > nearness[sample]) & !is_in(ids[sample], surface);
    }
    if (spur.layer->coverage == Coverage::kMasked) {
      alpha_test(cover, shown);
    }
    for (int sample = 0; sample < kSamples; ++sample) {
      nearness[sample] = select(shown[sample], cover.nearness[sample], nearness[sample]);
      ids[sample] = select(shown[sample], Int(cover.id), ids[sample]);
    }
  });
}

/// The samples in which a triangle of an outline lost to a surface that its object only touches.
template <int kSamples>
std::array<Mask, kSamples> cut_off(const Tile& tile, const Group& outline, const OutlineContact& contact,
                                   const Cover<kSamples>& cover) {
  const Int* const ids = &tile.ids[cover.block * kSamples];
  std::array<Mask, kSamples> undecided;
  std::array<Mask, kSamples> found;
  for (int sample = 0; sample < kSamples; ++sample) {
    undecided[sample] = cover.inside[sample] & (ids[sample] < kNoTriangle) & !is_in(ids[sample], outline);
    found[sample] = Mask::first(0);
  }
  for (int sample = 0; sample < kSamples; ++sample) {
    while (any(undecided[sample])) {
      const std::int32_t id = ids[sample].at(std::countr_zero(undecided[sample].bits()));
      const Group& other = tile.groups[tile.group_of[id]];
      const bool touches = contact.may_touch(*other.layer);
      const bool shows = touches && contact.shows_over(*tile.triangles[cover.id], *other.layer, *tile.triangles[id]);
      for (int later = sample; later < kSamples; ++later) {
        const Mask alike = undecided[later] & (touches ? ids[later] == id : is_in(ids[later], other));
        undecided[later] = undecided[later] ^ alike;
        found[later] = shows ? found[later] | alike : found[later];
      }
    }
  }
  return found;
}

/// The samples keep their nearness, so blended surfaces stay on the side that they were.
template <int kSamples>
[[gnu::flatten]] void restore_contacts(Tile& tile, const Group& outline, const OutlineContact& contact) {
  const AlphaTest alpha_test(tile, *outline.layer);
  Scanner<kSamples>(tile).scan(outline, [&](const Cover<kSamples>& cover) {
    std::array<Mask, kSamples> shown = cut_off(tile, outline, contact, cover);
    if (outline.layer->coverage == Coverage::kMasked) {
      alpha_test(cover, shown);
    }
    for (int sample = 0; sample < kSamples; ++sample) {
      Int& ids = tile.ids[cover.block * kSamples + sample];
      ids = select(shown[sample], Int(cover.id), ids);
    }
  });
}

template <int kSamples>
void finish_outline(Tile& tile, const Group& outline, const Group& surface) {
  tile.for_each_run(outline, std::mem_fn(&Triangle::is_spur),
                    [&](const Group& run) { draw_spur<kSamples>(tile, run, surface); });

  const OutlineContact contact(*outline.layer, *tile.binned);
  const auto touches = [&](const Group& other) { return contact.may_touch(*other.layer); };
  if (tile.groups.size() > kMostSearched || std::any_of(tile.groups.begin(), tile.groups.end(), touches)) {
    restore_contacts<kSamples>(tile, outline, contact);
  }
}

}  // namespace

void finish_outlines(Tile& tile) {
  for (std::size_t i = 0; i < tile.groups.size(); ++i) {
    if (const Group& group = tile.groups[i]; group.layer->is_outline()) {
      // A draw's surface comes just before its outline.
      const Group surface = i > 0 && tile.groups[i - 1].layer->draw == group.layer->draw ? tile.groups[i - 1] : Group{};
      with_samples(tile.samples, [&]<int kSamples>() { finish_outline<kSamples>(tile, group, surface); });
    }
  }
}

}  // namespace celrast::CELRAST_ISA
