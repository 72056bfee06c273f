#include "raster/kernel/shadows.h"

namespace celrast::CELRAST_ISA {
namespace {

// In texels: how far a lookup is moved off the surface, which must clear the filter's reach; and towards the light.
constexpr float kNormalOffset = 2;
constexpr float kLightOffset = 0.5F;
/// The least normal offset, in pixels. Pixels lie on snapped triangles, so they are not exactly on the surface.
constexpr float kLeastOffset = 0.4F;
/// A depth bias, as a share of the depth that a pixel spans, for taps that reach into a hollow.
constexpr float kFootprintBias = 0.4F;

/// Each tap has a place in the pixel, as 8x MSAA has, and one on a ring of texels, which rounds off the map's steps.
constexpr std::array<Float2, 8> kRing{
    {{0.7F, 0}, {-0.7F, 0}, {-0.5F, 0.5F}, {0.5F, -0.5F}, {0.5F, 0.5F}, {0, 0.7F}, {0, -0.7F}, {-0.5F, -0.5F}}};

Int cube_face(const Vec3& d) {
  const Mask on_x = (abs(d.x) >= abs(d.y)) & (abs(d.x) >= abs(d.z));
  const Mask on_y = abs(d.y) >= abs(d.z);
  const Int axis = select(on_x, Int(0), select(on_y, Int(2), Int(4)));
  return select(select(on_x, d.x, select(on_y, d.y, d.z)) < 0.0F, axis + 1, axis);
}

/// Texels from the first one's centre, and the nearness.
Vec3 project(const ShadowMap& map, const Vec3& p) {
  const View& view = map.binned.view;
  const Float depth = clip_coordinate(map.from_camera[2], p.x, p.y, p.z);
  const Float nearness = view.orthographic ? -depth : 1.0F / depth;
  const Float scale = (view.orthographic ? 1.0F : nearness) * (1.0F / kSubpixels);
  return {clip_coordinate(map.from_camera[0], p.x, p.y, p.z) * scale + static_cast<float>(view.width - 1) / 2,
          clip_coordinate(map.from_camera[1], p.x, p.y, p.z) * scale + static_cast<float>(view.height - 1) / 2,
          nearness};
}

/// Filters over each pixel's footprint, of which `across` and `down` are the sides.
Float filtered(const ShadowMap& map, const Vec3& at, const Vec3& across, const Vec3& down, Mask wanted,
               ShadowPages& pages) {
  Float hidden = 0.0F;
  for (int tap = 0; tap < 8; ++tap) {
    const SamplePosition place = sample_position(8, tap);
    const Vec3 offset = across * (static_cast<float>(place.x) / kSubpixels - 0.5F) +
                        down * (static_cast<float>(place.y) / kSubpixels - 0.5F);
    hidden += pages.hidden_share(map, at + offset + Float3{kRing[tap].x, kRing[tap].y, 0}, wanted);
  }
  const Float lit = 1.0F - hidden * 0.125F;
  // Where a texel spans several pixels, the filter's soft edge is narrowed to one.
  const Float longer = sqrt(max(across.x * across.x + across.y * across.y, down.x * down.x + down.y * down.y));
  const Float pixels_per_texel = longer / abs(across.x * down.y - across.y * down.x);
  const Float sharpening = clamp(1.0F / fwidth(lit), 1.0F, clamp(3.0F * pixels_per_texel, 1.4F, 1000.0F));
  return saturate((lit - 0.5F) * sharpening + 0.5F);
}

/// Most quads are far from any edge. Two probes for each pixel tell, and only the others are filtered.
Float look_up(const ShadowMap& map, Vec3 at, Mask wanted, ShadowPages& pages) {
  const Vec3 across = ddx(at);
  const Vec3 down = ddy(at);
  at.z += kFootprintBias * (abs(across.z) + abs(down.z));
  const Float out_x = to_floats(lane_x() & 1) * 2.0F - 1.0F;
  const Float out_y = to_floats(lane_y() & 1) * 2.0F - 1.0F;
  const Float hidden = only(pages.hidden(map, at + Vec3(-0.9F * out_y, 0.9F * out_x, 0.0F), wanted), 1.0F) +
                       only(pages.hidden(map, at + across * (0.6F * out_x) + down * (0.6F * out_y), wanted), 1.0F);
  const Mask edge = wanted & (quad_max(hidden) > 0.0F) & (quad_min(hidden) < 2.0F);
  const Float plain = only(hidden == 0.0F, 1.0F);
  return any(edge) ? select(edge, filtered(map, at, across, down, edge, pages), plain) : plain;
}

Mask whole_quads(Mask lanes) { return quad_max(only(lanes, 1.0F)) > 0.0F; }

}  // namespace

[[gnu::flatten]] Float shadow_visibility(const Plan& plan, std::size_t light_index, const Receiver& receiver,
                                         bool casts, ShadowPages& pages) {
  const PlacedLight& light = plan.rig.lights[light_index];
  const bool directional = light.type == LightType::kDirectional;
  const Vec3 to_light = directional ? Vec3(light.backwards) : normalize(Vec3(light.position) - receiver.position);
  const Float facing = dot(receiver.normal, to_light);
  // The smooth normal draws the edge where a surface turns from the light. The map would draw the facets.
  const Float turned_to_light = casts ? linear_step(-fwidth(facing), fwidth(facing), facing) : 1.0F;
  const Mask open = turned_to_light > 0.0F;
  const Vec3 surface = receiver.position + receiver.bulge * saturate((0.7F - facing) * 2.5F);

  const View& camera = plan.camera.view;
  const Float pixel = (camera.orthographic ? 1.0F : receiver.depth) * static_cast<float>(1 / camera.scale);
  Float visibility = 1.0F;
  for (const ShadowMap& map : plan.shadow_maps[light_index]) {
    Mask served = open & (receiver.depth >= map.fit.from_depth) & (receiver.depth < map.fit.to_depth);
    if (map.fit.face != ShadowView::kAnyFace) {
      served = served & (cube_face(surface - light.position) == map.fit.face);
    }
    if (!any(served)) {
      continue;
    }
    const View& view = map.binned.view;
    const Float distance = directional ? 1.0F : clip_coordinate(map.from_camera[2], surface.x, surface.y, surface.z);
    const Float texel = distance * static_cast<float>(1 / view.scale);
    const Vec3 at = project(map, surface + receiver.normal * max(kNormalOffset * texel, kLeastOffset * pixel) +
                                     to_light * (kLightOffset * texel));
    // Nothing outside a map is shadowed.
    served = served & (distance > 0.0F) & (at.x >= 0.0F) & (at.x <= static_cast<float>(view.width - 1)) &
             (at.y >= 0.0F) & (at.y <= static_cast<float>(view.height - 1));
    if (any(served)) {
      visibility = select(served, look_up(map, at, whole_quads(served), pages), visibility);
    }
  }
  return visibility * turned_to_light;
}

}  // namespace celrast::CELRAST_ISA
