#include "raster/shadow/shadow_face.h"

#include "base/portable_math.h"

namespace celrast {
namespace {

ShadowFace face_along(const Light& light, const View& camera, const Double3& forward, double near) {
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
                   .near = directional ? -kFarAway : static_cast<float>(std::max(near, 1e-30)),
                   .far = directional ? kFarAway : static_cast<float>(light.range * 1.01)}};
}

}  // namespace

Double3 ShadowFace::project(const Double3& point) const {
  const Double3 offset = point - view.position;
  const double depth = dot(offset, view.forward);
  const double w = view.orthographic ? 1 : std::max<double>(depth, view.near);
  return {dot(offset, view.right) / w, dot(offset, view.up) / w, depth};
}

Box ShadowFace::bounds(const ConvexPolyhedron& solid) const {
  Box box;
  for (const Double3& point : solid.points()) {
    box.add(project(point));
  }
  return box;
}

ConvexPolyhedron ShadowFace::within(ConvexPolyhedron solid, const Box& window) const {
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

ConvexPolyhedron ShadowFace::lit_part(ConvexPolyhedron solid) const {
  if (view.orthographic) {
    return solid;
  }
  solid.clip({view.forward, -view.near - dot(view.forward, view.position)});
  solid.clip({-view.forward, view.far + dot(view.forward, view.position)});
  return within(std::move(solid), {{-half_extent, -half_extent, 0}, {half_extent, half_extent, 0}});
}

double ShadowFace::stretch_on(const Double3& normal, const Double3& point, const View& camera) const {
  const Double3 light = view.orthographic ? view.forward : normalize(point - view.position);
  const Double3 sight = camera.orthographic ? camera.forward : normalize(point - camera.position);
  if (dot(normal, light) * dot(normal, sight) <= 0) {
    return 0;
  }
  const auto seen = [&](const Double3& axis) {
    const Double3 on_plane = axis - light * (dot(axis, normal) / dot(light, normal));
    return on_plane - sight * dot(on_plane, sight);
  };
  // The greater singular value of the 3x2 matrix whose columns are the two axes as they are seen.
  const Double3 a = seen(view.right);
  const Double3 b = seen(view.up);
  const double half_difference = (dot(a, a) - dot(b, b)) / 2;
  return std::sqrt((dot(a, a) + dot(b, b)) / 2 + std::sqrt(half_difference * half_difference + dot(a, b) * dot(a, b)));
}

std::vector<ShadowFace> faces_of(const Light& light, const View& camera, double near) {
  if (light.type == LightType::kDirectional || (light.type == LightType::kSpot && light.angle <= 110)) {
    ShadowFace face = face_along(light, camera, light.direction, near);
    face.half_extent = light.type == LightType::kSpot ? portable::tan_degrees(light.angle / 2) : 0;
    return {face};
  }
  std::vector<ShadowFace> faces;
  for (const Double3& axis : {Double3{1, 0, 0}, Double3{0, 1, 0}, Double3{0, 0, 1}}) {
    for (const Double3& forward : {axis, -axis}) {
      ShadowFace face = face_along(light, camera, forward, near);
      face.number = static_cast<int>(faces.size());
      face.half_extent = 17.0 / 13;  // The cube's face, turned like the rows.
      faces.push_back(face);
    }
  }
  return faces;
}

}  // namespace celrast
