#include "raster/shadow_fit.h"

#include "base/portable_math.h"

namespace celrast {
namespace {

constexpr double kTexelsPerPixel = 2.25;
constexpr int kBorderTexels = 6;  // For the filter and the normal offset.
constexpr int kMostSlices = 12;
constexpr float kFarAway = 1e30F;
/// What a map costs beside its texels, in texels: for itself, and for each triangle that is binned again.
constexpr double kMapCost = 1e5;
constexpr double kTriangleCost = 30;

Box intersection(const Box& a, const Box& b) {
  const Box both{{std::max(a.low.x, b.low.x), std::max(a.low.y, b.low.y), 0},
                 {std::min(a.high.x, b.high.x), std::min(a.high.y, b.high.y), 0}};
  return both.low.x <= both.high.x && both.low.y <= both.high.y ? both : Box{};
}

/// One way that the light looks. Boxes in its space have x and y across the map, and the depth in z.
struct Face {
  View view;
  int number = ShadowView::kAnyFace;
  double half_extent = 0;  ///< In perspective.

  Double3 project(const Double3& point) const {
    const Double3 offset = point - view.position;
    const double depth = dot(offset, view.forward);
    const double w = view.orthographic ? 1 : std::max<double>(depth, view.near);
    return {dot(offset, view.right) / w, dot(offset, view.up) / w, depth};
  }

  Box bounds(const Solid& solid) const {
    Box box;
    for (const Double3& point : solid.points()) {
      box.add(project(point));
    }
    return box;
  }

  Solid within(Solid solid, const Box& window) const {
    const auto clip = [&](const Double3& axis, double limit) {
      const Double3 normal = view.orthographic ? axis : axis - view.forward * limit;
      solid.clip({normal, (view.orthographic ? -limit : 0) - dot(normal, view.position)});
    };
    clip(view.right, window.low.x);
    clip(-view.right, -window.high.x);
    clip(view.up, window.low.y);
    clip(-view.up, -window.high.y);
    return solid;
  }

  /// The part of a solid that the light reaches through this face.
  Solid lit_part(Solid solid) const {
    if (view.orthographic) {
      return solid;
    }
    solid.clip({view.forward, -view.near - dot(view.forward, view.position)});
    solid.clip({-view.forward, view.far + dot(view.forward, view.position)});
    return within(std::move(solid), {{-half_extent, -half_extent, 0}, {half_extent, half_extent, 0}});
  }
};

Face face_along(const Light& light, const View& camera, const Double3& forward) {
  Double3 right = normalize(cross(forward, std::abs(forward.y) < 0.99 ? Double3{0, 1, 0} : Double3{0, 0, 1}));
  // An edge that runs almost along the texel rows makes long steps that no small filter hides. Upright and level
  // edges are the common ones, so the rows are turned away from them.
  right = right * (12.0 / 13) + cross(right, forward) * (5.0 / 13);
  const bool directional = light.type == LightType::kDirectional;
  return {.view = {.position = directional ? camera.position : light.position,
                   .right = right,
                   .up = cross(right, forward),
                   .forward = forward,
                   .orthographic = directional,
                   .near = directional ? -kFarAway : static_cast<float>(std::max(light.range * 1e-6, 1e-30)),
                   .far = directional ? kFarAway : static_cast<float>(light.range * 1.01)}};
}

std::vector<Face> faces_of(const Light& light, const View& camera) {
  if (light.type == LightType::kDirectional || (light.type == LightType::kSpot && light.angle <= 110)) {
    Face face = face_along(light, camera, light.direction);
    face.half_extent = light.type == LightType::kSpot ? portable::tan_degrees(light.angle / 2) : 0;
    return {face};
  }
  std::vector<Face> faces;
  for (const Double3& axis : {Double3{1, 0, 0}, Double3{0, 1, 0}, Double3{0, 0, 1}}) {
    for (const Double3& forward : {axis, -axis}) {
      Face face = face_along(light, camera, forward);
      face.number = static_cast<int>(faces.size());
      face.half_extent = 17.0 / 13;  // The cube's face, turned like the rows.
      faces.push_back(face);
    }
  }
  return faces;
}

/// The parts of the receivers on which a shadow can fall.
std::vector<Solid> shadowed_parts(const Face& face, std::span<const ShadowBody> bodies,
                                  std::span<const Draw* const> left_out) {
  std::vector<Box> casters;
  for (const ShadowBody& body : bodies) {
    const bool casts = body.caster && std::find(left_out.begin(), left_out.end(), body.draw) == left_out.end();
    casters.push_back(casts ? face.bounds(face.lit_part(*body.caster)) : Box{});
  }
  std::vector<Solid> parts;
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    if (!bodies[i].padded_receiver) {
      continue;
    }
    const Solid lit = face.lit_part(*bodies[i].padded_receiver);
    const Box receiver = face.bounds(lit);
    Box window;
    for (std::size_t j = 0; j < bodies.size(); ++j) {
      if ((i != j || bodies[i].shadows_itself()) && casters[j].low.z <= receiver.high.z) {
        window.add(intersection(casters[j], receiver));
      }
    }
    if (!window.empty()) {
      parts.push_back(face.within(lit, window));
    }
  }
  return parts;
}

/// What the pixels in a range of depths need of a map.
struct Need {
  double from_depth = -kFarAway;
  double to_depth = kFarAway;
  Box window;
  double texel = Box::kInfinity;

  double side() const { return std::max(window.high.x - window.low.x, window.high.y - window.low.y) / texel; }
  double area() const { return (window.high.x - window.low.x) * (window.high.y - window.low.y) / (texel * texel); }
};

Need need_between(double from_depth, double to_depth, std::span<const Solid> parts, const Face& face,
                  const View& camera) {
  Need need{from_depth, to_depth};
  const double camera_depth = dot(camera.forward, camera.position);
  for (Solid part : parts) {
    part.clip({camera.forward, -from_depth - camera_depth});
    part.clip({-camera.forward, to_depth + camera_depth});
    for (const Double3& point : part.points()) {
      const Double3 seen = face.project(point);
      const double pixel = camera.pixel_size(std::max<double>(dot(camera.forward, point) - camera_depth, camera.near));
      need.window.add(seen);
      need.texel = std::min(need.texel, pixel / kTexelsPerPixel /
                                            (face.view.orthographic ? 1 : std::max<double>(seen.z, face.view.near)));
    }
  }
  return need;
}

/// Slices the view where the pixel size doubles, and joins neighbours again where one map is cheaper than two.
std::vector<Need> needs_by_depth(std::span<const Solid> parts, const Face& face, const View& camera, double most_side,
                                 double map_cost) {
  double nearest = Box::kInfinity;
  double farthest = 0;
  for (const Solid& part : parts) {
    for (const Double3& point : part.points()) {
      const double depth = std::max<double>(dot(camera.forward, point - camera.position), camera.near);
      nearest = std::min(nearest, depth);
      farthest = std::max(farthest, depth);
    }
  }
  nearest = std::max(nearest, farthest / (1 << kMostSlices));
  std::vector<Need> needs;
  double to = -kFarAway;
  for (int slice = 1; to < kFarAway; ++slice) {
    const double from = to;
    to = std::ldexp(nearest, slice) < farthest ? std::ldexp(nearest, slice) : kFarAway;
    const Need need = need_between(from, to, parts, face, camera);
    if (need.window.empty()) {
      continue;
    }
    if (!needs.empty()) {
      Need joined{needs.back().from_depth, to, needs.back().window, std::min(needs.back().texel, need.texel)};
      joined.window.add(need.window);
      if (joined.side() <= most_side && joined.area() <= needs.back().area() + need.area() + map_cost) {
        needs.back() = joined;
        continue;
      }
    }
    needs.push_back(need);
  }
  return needs;
}

/// A map with `side` texels along the longer side of the window.
ShadowView view_for(const Need& need, const Face& face, double side) {
  const Double3 size = (need.window.high - need.window.low) * 1.02;
  const double border = std::min<double>(2 * kBorderTexels, side / 2);
  const double longer = std::max({size.x, size.y, need.texel});
  View view = face.view;
  view.scale = (side - border) / longer;
  view.width = std::max(static_cast<int>(std::lround(size.x * view.scale + border)), 2);
  view.height = std::max(static_cast<int>(std::lround(size.y * view.scale + border)), 2);
  view.axis_x = -need.window.center().x * view.scale;
  view.axis_y = need.window.center().y * view.scale;
  return {view, face.number, static_cast<float>(need.from_depth), static_cast<float>(need.to_depth)};
}

}  // namespace

ShadowFit fit_shadows(const Light& light, std::span<const ShadowBody> bodies, const View& camera,
                      std::size_t caster_triangles) {
  ShadowFit fit;
  for (const ShadowBody& body : bodies) {
    if (shadows_nothing(body, bodies, light)) {
      fit.left_out.push_back(body.draw);
    }
  }
  const double most_side = std::clamp(6.0 * std::max(camera.width, camera.height), 2048.0, 16384.0);
  const double map_cost = kMapCost + kTriangleCost * static_cast<double>(caster_triangles);
  for (const Face& face : faces_of(light, camera)) {
    const std::vector<Solid> parts = shadowed_parts(face, bodies, fit.left_out);
    const std::vector<Need> needs = camera.orthographic || light.shadow_resolution > 0
                                        ? std::vector{need_between(-kFarAway, kFarAway, parts, face, camera)}
                                        : needs_by_depth(parts, face, camera, most_side, map_cost);
    for (const Need& need : needs) {
      if (!need.window.empty() && std::isfinite(need.side())) {
        const double fitted = std::min(std::ceil(need.side()) + 4 * kBorderTexels, most_side);
        fit.views.push_back(view_for(need, face, light.shadow_resolution > 0 ? light.shadow_resolution : fitted));
      }
    }
  }
  return fit;
}

}  // namespace celrast
