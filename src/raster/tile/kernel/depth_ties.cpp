#include "raster/tile/kernel/depth_ties.h"

namespace celrast::CELRAST_ISA {

Coplanarity DepthTies::coplanarity_of(std::int32_t id, std::int32_t other) {
  Answer& answer = recent_[static_cast<std::size_t>(other) % recent_.size()];
  if (answer.id != id || answer.other != other) {
    const Layer& layer = *tile_.groups[tile_.group_of[id]].layer;
    const Layer& other_layer = *tile_.groups[tile_.group_of[other]].layer;
    answer = {id, other,
              layer.is_outline() || other_layer.is_outline()
                  ? Coplanarity::kNone
                  : coplanarity(layer, *tile_.triangles[id], other_layer, *tile_.triangles[other])};
  }
  return answer.coplanarity;
}

Mask DepthTies::settle_sample(std::int32_t id, int index, Mask tied, Mask passed) {
  const Int& others = tile_.ids[index];
  tied = tied & (others < kNoTriangle) & !(others == id);
  while (any(tied)) {
    const std::int32_t other = others.at(std::countr_zero(tied.bits()));
    const Mask alike = tied & (others == other);
    tied = tied ^ alike;
    if (const Coplanarity how = coplanarity_of(id, other); how != Coplanarity::kNone) {
      passed = is_seen_before(id, other, how) ? passed | alike : passed & !alike;
    }
  }
  return passed;
}

}  // namespace celrast::CELRAST_ISA
