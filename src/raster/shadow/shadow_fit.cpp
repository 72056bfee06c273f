#include "raster/shadow/shadow_fit.h"

#include "base/limits.h"

namespace celrast {
namespace {

constexpr double kTexelsPerPixel = 2.25;
/// In pixels. Slanting light draws texels out along a floor, and beyond the first of these their steps show. The floor
/// then gets a map with texels of the second, as far as kMostRefinement allows.
constexpr double kLongestTexel = 0.6;
constexpr double kRefinedTexel = 0.4;
constexpr double kLeastRefinement = 1.25;
constexpr double kMostRefinement = 3;
constexpr int kBorderTexels = 6;  // For the filter and the normal offset.
constexpr int kMostSlices = 12;
/// What a map costs beside its texels, in texels: for itself, and for each triangle that is binned again.
constexpr double kMapCost = 1e5;
constexpr double kTriangleCost = 30;

Box intersection(const Box& a, const Box& b) {
  const Box both{{std::max(a.low.x, b.low.x), std::max(a.low.y, b.low.y), 0},
                 {std::min(a.high.x, b.high.x), std::min(a.high.y, b.high.y), 0}};
  return both.low.x <= both.high.x && both.low.y <= both.high.y ? both : Box{};
}

/// A millionth of the light's range, unless that would cut off something in the scene.
double lamp_near_plane(const Light& light, std::span<const ShadowBody> bodies) {
  double nearest = Box::kInfinity;
  double farthest = 0;
  for (const ShadowBody& body : bodies) {
    if (!body.bounds.empty()) {
      nearest = std::min(nearest, body.bounds.gap_to({light.position, light.position}));
      farthest = std::max(
          farthest, length(body.bounds.center() - light.position) + length(body.bounds.high - body.bounds.low) / 2);
    }
  }
  // The corners of a face's near plane are just over twice as far from the light as its middle.
  return std::min(light.range * 1e-6, std::max(nearest / 3, farthest * 1e-4));
}

/// The part of a receiver on which a shadow can fall.
struct ShadowedPart {
  ConvexPolyhedron solid;
  const ShadowBody* body;
};

std::vector<ShadowedPart> shadowed_parts(const ShadowFace& face, std::span<const ShadowBody> bodies,
                                         std::span<const Draw* const> left_out) {
  std::vector<Box> casters;
  for (const ShadowBody& body : bodies) {
    const bool casts = body.caster && std::find(left_out.begin(), left_out.end(), body.draw) == left_out.end();
    casters.push_back(casts ? face.bounds(face.lit_part(*body.caster)) : Box{});
  }
  std::vector<ShadowedPart> parts;
  for (std::size_t i = 0; i < bodies.size(); ++i) {
    if (!bodies[i].padded_receiver) {
      continue;
    }
    const ConvexPolyhedron lit = face.lit_part(*bodies[i].padded_receiver);
    const Box receiver = face.bounds(lit);
    Box window;
    for (std::size_t j = 0; j < bodies.size(); ++j) {
      if ((i != j || bodies[i].shadows_itself()) && casters[j].low.z <= receiver.high.z) {
        window.add(intersection(casters[j], receiver));
      }
    }
    if (!window.empty()) {
      parts.push_back({face.within(lit, window), &bodies[i]});
    }
  }
  return parts;
}

/// A range of depths from the camera, with the part of the light's view that its pixels look at and the size of texel
/// that they need.
struct Cascade {
  double from_depth = -kFarAway;
  double to_depth = kFarAway;
  Box window;
  double texel = Box::kInfinity;

  double side() const { return std::max(window.high.x - window.low.x, window.high.y - window.low.y) / texel; }
  double area() const { return (window.high.x - window.low.x) * (window.high.y - window.low.y) / (texel * texel); }
};

ConvexPolyhedron slice_of(ConvexPolyhedron solid, double from_depth, double to_depth, const View& camera) {
  const double camera_depth = dot(camera.forward, camera.position);
  solid.clip({camera.forward, -from_depth - camera_depth});
  solid.clip({-camera.forward, to_depth + camera_depth});
  return solid;
}

/// The size of the texels that give a pixel at a point this many along its side.
double texel_at(const Double3& point, double texels_per_pixel, const ShadowFace& face, const View& camera) {
  const double depth = dot(camera.forward, point) - dot(camera.forward, camera.position);
  return camera.pixel_size(std::max<double>(depth, camera.near)) / texels_per_pixel /
         (face.view.orthographic ? 1 : std::max<double>(face.project(point).z, face.view.near));
}

Cascade cascade_between(double from_depth, double to_depth, std::span<const ShadowedPart> parts, const ShadowFace& face,
                        const View& camera) {
  Cascade cascade{from_depth, to_depth};
  for (const ShadowedPart& part : parts) {
    const ConvexPolyhedron slice = slice_of(part.solid, from_depth, to_depth, camera);
    for (const Double3& point : slice.points()) {
      cascade.window.add(face.project(point));
      cascade.texel = std::min(cascade.texel, texel_at(point, kTexelsPerPixel, face, camera));
    }
  }
  return cascade;
}

/// Slices the view where the pixel size doubles, and joins neighbours again where one map is cheaper than two.
std::vector<Cascade> cascades_by_depth(std::span<const ShadowedPart> parts, const ShadowFace& face, const View& camera,
                                       double most_side, double map_cost) {
  double nearest = Box::kInfinity;
  double farthest = 0;
  for (const ShadowedPart& part : parts) {
    for (const Double3& point : part.solid.points()) {
      const double depth = std::max<double>(dot(camera.forward, point - camera.position), camera.near);
      nearest = std::min(nearest, depth);
      farthest = std::max(farthest, depth);
    }
  }
  nearest = std::max(nearest, farthest / (1 << kMostSlices));
  std::vector<Cascade> cascades;
  double to = -kFarAway;
  for (int slice = 1; to < kFarAway; ++slice) {
    const double from = to;
    to = std::ldexp(nearest, slice) < farthest ? std::ldexp(nearest, slice) : kFarAway;
    const Cascade cascade = cascade_between(from, to, parts, face, camera);
    if (cascade.window.empty()) {
      continue;
    }
    if (!cascades.empty()) {
      Cascade joined{cascades.back().from_depth, to, cascades.back().window,
                     std::min(cascades.back().texel, cascade.texel)};
      joined.window.add(cascade.window);
      if (joined.side() <= most_side && joined.area() <= cascades.back().area() + cascade.area() + map_cost) {
        cascades.back() = joined;
        continue;
      }
    }
    cascades.push_back(cascade);
  }
  return cascades;
}

/// A map with `side` texels along the longer side of the window.
ShadowView view_for(const Cascade& cascade, const ShadowFace& face, double side) {
  const Double3 size = (cascade.window.high - cascade.window.low) * 1.02;
  const double border = std::min<double>(2 * kBorderTexels, side / 2);
  const double longer = std::max({size.x, size.y, cascade.texel});
  View view = face.view;
  view.scale = (side - border) / longer;
  view.width = std::max(static_cast<int>(std::lround(size.x * view.scale + border)), 2);
  view.height = std::max(static_cast<int>(std::lround(size.y * view.scale + border)), 2);
  view.axis_x = -cascade.window.center().x * view.scale;
  view.axis_y = cascade.window.center().y * view.scale;
  return {view, face.number, static_cast<float>(cascade.from_depth), static_cast<float>(cascade.to_depth)};
}

/// The map for a cascade, and a finer one for the floors on which its texels would show.
std::vector<ShadowView> fitted_views(const Cascade& cascade, std::span<const ShadowedPart> parts,
                                     const ShadowFace& face, const View& camera, double most_side) {
  const auto fitted = [&](const Cascade& some) {
    return view_for(some, face, std::min(std::ceil(some.side()) + 4 * kBorderTexels, most_side));
  };
  Cascade finer{cascade.from_depth, cascade.to_depth};
  std::vector<const Draw*> floors;
  for (const ShadowedPart& part : parts) {
    const ConvexPolyhedron slice = slice_of(part.solid, cascade.from_depth, cascade.to_depth, camera);
    const Box window = face.bounds(slice);
    Double3 middle;
    for (const Double3& point : slice.points()) {
      middle = middle + point * (1 / static_cast<double>(slice.points().size()));
    }
    const double stretch = window.empty() ? 0 : face.stretch_on(part.body->slab_normal(), middle, camera);
    if (stretch > 0 && texel_at(middle, stretch / kLongestTexel, face, camera) < cascade.texel) {
      floors.push_back(part.body->draw);
      finer.window.add(window);
      finer.texel = std::min(finer.texel, texel_at(middle, stretch / kRefinedTexel, face, camera));
    }
  }
  ShadowView common = fitted(cascade);
  if (floors.empty()) {
    return {common};
  }
  finer.texel = std::max(finer.texel, cascade.texel / kMostRefinement);
  ShadowView fine = fitted(finer);
  if (fine.view.scale < kLeastRefinement * common.view.scale) {
    return {common};
  }
  fine.for_floors = true;
  fine.floors = common.floors = floors;
  return floors.size() < parts.size() ? std::vector{common, fine} : std::vector{fine};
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
  const double most_side =
      std::clamp(6.0 * std::max(camera.width, camera.height), 2048.0, double{limits::kShadowMapSide});
  const double map_cost = kMapCost + kTriangleCost * static_cast<double>(caster_triangles);
  for (const ShadowFace& face : faces_of(light, camera, lamp_near_plane(light, bodies))) {
    const std::vector<ShadowedPart> parts = shadowed_parts(face, bodies, fit.left_out);
    const std::vector<Cascade> cascades = camera.orthographic || light.shadow_resolution > 0
                                              ? std::vector{cascade_between(-kFarAway, kFarAway, parts, face, camera)}
                                              : cascades_by_depth(parts, face, camera, most_side, map_cost);
    for (const Cascade& cascade : cascades) {
      if (!cascade.window.empty() && std::isfinite(cascade.side())) {
        if (light.shadow_resolution > 0) {
          fit.views.push_back(view_for(cascade, face, light.shadow_resolution));
        } else {
          const std::vector<ShadowView> views = fitted_views(cascade, parts, face, camera, most_side);
          fit.views.insert(fit.views.end(), views.begin(), views.end());
        }
      }
    }
  }
  return fit;
}

}  // namespace celrast
