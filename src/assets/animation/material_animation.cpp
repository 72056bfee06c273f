#include "assets/animation/material_animation.h"

#include <algorithm>
#include <utility>

#include "assets/animation/skeleton/keyframes.h"
#include "assets/model/material_keys.h"

namespace celrast {

void apply_material_tracks(std::span<const MaterialTrack> tracks, double time, std::span<ModelMaterial> materials) {
  for (const MaterialTrack& track : tracks) {
    std::vector<double> n = track.rest;
    for (const auto& [first, channel] : track.channels) {
      std::ranges::copy(sample(channel, time), &n[first]);
    }
    ModelMaterial& material = materials[track.material];
    if (track.kind == MaterialTrack::Kind::kTransform) {
      if (const auto map = material.maps.find(track.key); map != material.maps.end()) {
        map->second.placement.transform = gltf_uv_transform({n[0], n[1]}, {n[2], n[3]}, n[4]);
      }
    } else if (material.keys.find(track.key) == nullptr) {
      continue;  // The material has no use for it, as an unlit one has none for emission.
    } else if (track.kind == MaterialTrack::Kind::kColor) {
      set_linear_color(material, track.key, {n[0] * n[4], n[1] * n[4], n[2] * n[4], n[3] * n[5]});
    } else {
      set_key(material, track.key, n[0]);
    }
  }
}

void apply_uv_animations(std::span<const UvAnimation> animations, double time, std::span<ModelMaterial> materials) {
  if (time <= 0) {
    return;
  }
  for (const UvAnimation& animation : animations) {
    ModelMaterial& material = materials[animation.material];
    UvMotion& motion = material.uv_motion.emplace();
    motion.mask_channel = animation.legacy ? 0 : 2;
    motion.turns = static_cast<float>(animation.turns * time);
    (animation.legacy ? motion.scroll_before : motion.scroll_after) = {static_cast<float>(animation.scroll_u * time),
                                                                       static_cast<float>(animation.scroll_v * time)};
    // In VRM 0.x all maps share one transform, and it comes before the motion.
    for (auto& [key, map] : material.maps) {
      if (animation.legacy && key != "matcap" && key != kUvMotionMask) {
        motion.transform = std::exchange(map.placement.transform, MapPlacement().transform);
      }
    }
  }
}

}  // namespace celrast
