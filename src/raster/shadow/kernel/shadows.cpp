#include "raster/shadow/kernel/shadows.h"

#include "raster/shadow/kernel/shadow_origin.h"
#include "raster/shadow/kernel/thin_walls.h"

namespace celrast::CELRAST_ISA {
namespace {

Int cube_face(const Vec3& d) {
  const Mask on_x = (abs(d.x) >= abs(d.y)) & (abs(d.x) >= abs(d.z));
  const Mask on_y = abs(d.y) >= abs(d.z);
  const Int axis = select(on_x, Int(0), select(on_y, Int(2), Int(4)));
  return select(select(on_x, d.x, select(on_y, d.y, d.z)) < 0.0F, axis + 1, axis);
}

/// One vector's lookup in a map.
struct Lookup {
  std::size_t vector;  ///< In the batch.
  Float* visibility;
  Vec3 at;
  Mask served;  ///< The lanes that this map is the one for.
  Mask wanted;  ///< The whole quads of those lanes, since filtering needs derivatives.
  Probes probes;
  Float hidden;  ///< How many of its two probes are in shadow.
  Float lit;
  bool teeth;
};

bool is_near_walls(const ShadowMap& map, const Lookup& lookup, ShadowPages& pages) {
  bool found = false;
  for (const Texels& texels : lookup.probes.texels) {
    pages.for_each_page(map, texels.pages, lookup.wanted,
                        [&](const ShadowPage& page, Mask /*here*/) { found = found || !page.walls.empty(); });
  }
  return found;
}

/// `edges` has a bit for each quad of each lookup. An edge crosses few of a vector's quads, so they are packed
/// together.
void filter_edges(const ShadowMap& map, const Tile& tile, std::span<const Patch> quads, Lookup* lookups,
                  std::uint64_t edges, ShadowPages& pages) {
  while (edges != 0) {
    std::array<int, kQuads> chosen{};
    for (int i = 0; i < kQuads; ++i, edges &= edges - 1) {
      chosen[i] = edges != 0 ? std::countr_zero(edges) : chosen[0];
    }
    const auto packed = [&](Float Vec3::*axis) {
      return load_quads([&](int i) { return quad_in(lookups[chosen[i] / kQuads].at.*axis, chosen[i] % kQuads); });
    };
    Covered covered;
    if (tile.samples > 1 && !quads.empty()) {
      std::array<Patch, kQuads> patches;
      for (int i = 0; i < kQuads; ++i) {
        const std::size_t quad = lookups[chosen[i] / kQuads].vector * kQuads + chosen[i] % kQuads;
        patches[i] = quads[std::min(quad, quads.size() - 1)];
      }
      covered = Covered::of(tile, patches.data());
    }
    const Float lit = filtered(map, {packed(&Vec3::x), packed(&Vec3::y), packed(&Vec3::z)}, covered, pages);
    for (int i = 0; i < kQuads; ++i) {
      Quad::of(lit, i).store(quad_in(lookups[chosen[i] / kQuads].lit, chosen[i] % kQuads));
    }
  }
}

}  // namespace

void Shadows::prepare(const FrameShadows& scene, const Tile& tile, const Layer& layer, bool receives) {
  tile_ = &tile;
  layer_ = &layer;
  receives_ = receives;
  maps_.clear();
  for (std::size_t light = 0; receives && light < scene.maps.size(); ++light) {
    for (const ShadowMap& map : scene.maps[light]) {
      if (map.fit.serves(*layer.draw) &&
          (!layer.plane || map.may_darken(*layer.plane, scene.camera, tile.left, tile.top, tile.side))) {
        maps_.push_back({light, &map});
      }
    }
  }
  const std::size_t entries = kBatchSize * scene.rig.lights.size();
  if (!all_lit_ || visibility_.size() != entries) {
    visibility_.assign(entries, 1.0F);
    all_lit_ = true;
  }
}

[[gnu::flatten]] const Float* Shadows::visibility(const FrameShadows& scene, const Interpolator& interpolator,
                                                  Batch& batch) {
  const std::size_t lights = scene.rig.lights.size();
  const bool casts = casts_shadows(*layer_->draw) && layer_->material->self_shadows;
  for (std::size_t light = 0; receives_ && light < lights; ++light) {
    if (!scene.frame.lights[light].shadows) {
      continue;
    }
    all_lit_ = false;
    const PlacedLight placed = scene.rig.lights[light];
    for (std::size_t i = 0; i < batch.size; ++i) {
      // The smooth normal draws the edge where a surface turns from the light. The map would draw the facets.
      const Float facing = dot(batch.surfaces[i].normal, towards(placed, batch.surfaces[i].position));
      const Float width = fwidth(facing);
      visibility_[i * lights + light] = casts ? saturate((facing + width) / width) : 1.0F;
    }
  }
  for (const LightMap& source : maps_) {
    look_up(scene, source, interpolator, batch);
  }
  return visibility_.data();
}

void Shadows::look_up(const FrameShadows& scene, const LightMap& source, const Interpolator& interpolator,
                      Batch& batch) {
  const ShadowMap& map = *source.map;
  pages_.begin(map, *layer_->draw);
  const View& view = map.binned.view;
  const PlacedLight light = scene.rig.lights[source.light];
  const LookupScales scales(map, scene.camera, *layer_);
  const auto origin_of = [&](std::size_t i) {
    return Origin(scales, map, light, batch.surfaces[i].normal, batch.receivers[i], (batch.curved >> i & 1U) != 0);
  };

  std::array<Lookup, kBatchSize> lookups;
  std::size_t count = 0;
  for (std::size_t i = 0; i < batch.size; ++i) {
    Lookup& lookup = lookups[count];
    lookup.vector = i;
    lookup.visibility = &visibility_[i * scene.rig.lights.size() + source.light];
    const Float depth = batch.receivers[i].depth;
    lookup.served = (*lookup.visibility > 0.0F) & (depth >= map.fit.from_depth) & (depth < map.fit.to_depth);
    count += any(lookup.served) ? 1 : 0;
  }
  const std::span live(lookups.data(), count);
  if (!scales.flat && !batch.quads.empty()) {
    std::uint32_t curved = 0;
    for (const Lookup& lookup : live) {
      const Float facing =
          dot(batch.surfaces[lookup.vector].normal, towards(light, batch.receivers[lookup.vector].position));
      curved |= static_cast<std::uint32_t>(Origin::needs_curvature(facing)) << lookup.vector;
    }
    interpolator.add_curvature(batch, curved);
  }
  for (Lookup& lookup : live) {
    const Origin origin = origin_of(lookup.vector);
    if (!view.orthographic) {
      lookup.served = above(lookup.served, origin.texel, 0.0F);
      if (map.fit.face != ShadowFace::kAny) {
        lookup.served = lookup.served & (cube_face(origin.surface - light.position) == map.fit.face);
      }
    }
    lookup.teeth = origin.may_have_teeth();
    lookup.at = origin.biased();
  }
  const MapProjection projection(map);
  for (Lookup& lookup : live) {
    lookup.at = projection(lookup.at);
    // Nothing outside a map is shadowed.
    lookup.served = lookup.served & projection.holds(lookup.at);
    lookup.wanted = whole_quads(lookup.served);
  }
  for (Lookup& lookup : live) {
    lookup.probes = Probes(map, probes_round(lookup.at));
  }
  for (Lookup& lookup : live) {
    lookup.hidden = pages_.count_hidden(map, lookup.probes, lookup.wanted);
  }
  const bool walls = map.has_walls->load(std::memory_order_relaxed);
  static_assert(kBatchSize * kQuads <= 64);
  std::uint64_t edges = 0;
  for (std::size_t i = 0; i < count; ++i) {
    Lookup& lookup = lookups[i];
    edges |=
        std::uint64_t{quad_bits(lookup.wanted & (quad_max(lookup.hidden) > 0.0F) & (quad_min(lookup.hidden) < 2.0F))}
        << (i * kQuads);
    lookup.lit = only(lookup.hidden == 0.0F, 1.0F);
  }
  filter_edges(map, *tile_, batch.quads, lookups.data(), edges, pages_);
  for (Lookup& lookup : live) {
    if (lookup.teeth && any(lookup.served & (lookup.lit < 1.0F))) [[unlikely]] {
      lookup.lit = max(lookup.lit, origin_of(lookup.vector).lit_past_teeth(map, pages_));
    }
    if (const Mask lit = lookup.served & (lookup.lit > 0.0F); walls && any(lit) && is_near_walls(map, lookup, pages_)) {
      const PixelsInMap pixels{*tile_, batch.quads_of(lookup.vector),
                               projection(batch.receivers[lookup.vector].position), lookup.at};
      lookup.lit = min(lookup.lit, lit_past_walls(map, pixels, lookup.probes, lit, pages_));
    }
    *lookup.visibility *= select(lookup.served, lookup.lit, 1.0F);
  }
}

}  // namespace celrast::CELRAST_ISA
