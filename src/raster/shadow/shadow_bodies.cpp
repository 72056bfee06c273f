#include "raster/shadow/shadow_bodies.h"

#include "raster/geometry/layer.h"

namespace celrast {
namespace {

constexpr std::size_t kLargeBodies = 8;
constexpr double kThickestSlab = 0.125;  ///< As a share of its width.

const Box& bounds_of(const Draw& draw) { return draw.mesh->parts[draw.part].bounds; }

/// Zero unless the box is flat.
Double3 flat_axis(const Box& box) {
  return box.low.x == box.high.x   ? Double3{1, 0, 0}
         : box.low.y == box.high.y ? Double3{0, 1, 0}
         : box.low.z == box.high.z ? Double3{0, 0, 1}
                                   : Double3{};
}

Box padded(const Box& box) {
  const Double3 margin = (box.high - box.low) * 0.05;
  return {box.low - margin, box.high + margin};
}

ConvexPolyhedron visible_part(ConvexPolyhedron solid, const View& camera) {
  const auto clip = [&](const Double3& normal, double offset) {
    solid.clip({normal, offset - dot(normal, camera.position)});
  };
  clip(camera.forward, -camera.near);
  clip(-camera.forward, camera.far);
  for (const auto& [axis, pixels] : {std::pair{camera.right, camera.width}, std::pair{camera.up, camera.height}}) {
    const double half = (pixels / 2.0 + 2) / camera.scale;
    for (const Double3& inwards : {axis, -axis}) {
      clip(camera.orthographic ? inwards : inwards + camera.forward * half, camera.orthographic ? half : 0);
    }
  }
  return solid;
}

ShadowBody make_body(const Draw* draw, const Box& caster, const Box& receiver, const Affine& placement,
                     const View& camera) {
  ShadowBody body{.draw = draw};
  for (const Box& box : {caster, receiver}) {
    for (std::size_t corner = 0; !box.empty() && corner < 8; ++corner) {
      body.bounds.add(placement.point(box.corners()[corner]));
    }
  }
  if (!caster.empty()) {
    body.caster = ConvexPolyhedron(caster, placement);
  }
  if (!receiver.empty()) {
    body.receiver = visible_part(ConvexPolyhedron(receiver, placement), camera);
    body.padded_receiver = visible_part(ConvexPolyhedron(padded(receiver), placement), camera);
  }
  return body;
}

}  // namespace

bool ShadowBody::shadows_itself() const {
  if (draw == nullptr || !draw->mesh->parts[draw->part].convex) {
    return true;
  }
  // The inside of a convex body may be seen, and the rest of the body darkens it.
  return draw->material->double_sided && flat_axis(bounds_of(*draw)) == Double3{};
}

Double3 ShadowBody::slab_normal() const {
  if (draw == nullptr || !draw->mesh->parts[draw->part].convex) {
    return {};
  }
  const Double3 size = bounds_of(*draw).high - bounds_of(*draw).low;
  std::array sides{draw->to_world.x * size.x, draw->to_world.y * size.y, draw->to_world.z * size.z};
  std::stable_sort(sides.begin(), sides.end(),
                   [](const Double3& a, const Double3& b) { return length(a) < length(b); });
  return length(sides[0]) < kThickestSlab * length(sides[1]) ? normalize(cross(sides[1], sides[2])) : Double3{};
}

std::vector<ShadowBody> shadow_bodies(const Frame& frame, const View& camera) {
  std::vector<Box> boxes;
  std::vector<double> sizes;
  for (const Draw& draw : frame.draws) {
    boxes.push_back(world_bounds(draw));
    sizes.push_back(boxes.back().empty() ? 0 : length(boxes.back().high - boxes.back().low));
  }
  std::vector<std::size_t> order;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    // A draw that is neither seen nor casts a shadow must not move the maps.
    const Draw& draw = frame.draws[i];
    if (casts_shadows(draw) || surface_layer(draw, camera)) {
      order.push_back(i);
    }
  }
  const std::size_t large = std::min(kLargeBodies, order.size());
  std::partial_sort(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(large), order.end(),
                    [&](std::size_t a, std::size_t b) { return std::pair(sizes[b], a) < std::pair(sizes[a], b); });

  std::vector<ShadowBody> bodies;
  Box small_casters;
  Box small_receivers;
  for (std::size_t rank = 0; rank < order.size(); ++rank) {
    const Draw& draw = frame.draws[order[rank]];
    const Box& box = rank < large ? bounds_of(draw) : boxes[order[rank]];
    const Box caster = casts_shadows(draw) ? box : Box{};
    const Box receiver = draw.receive_shadows ? box : Box{};
    if (rank < large) {
      bodies.push_back(make_body(&draw, caster, receiver, draw.to_world, camera));
    } else {
      small_casters.add(caster);
      small_receivers.add(receiver);
    }
  }
  bodies.push_back(make_body(nullptr, small_casters, small_receivers, {}, camera));
  return bodies;
}

bool shadows_nothing(const ShadowBody& body, std::span<const ShadowBody> bodies, const Light& light) {
  if (body.draw == nullptr) {
    return false;
  }
  const Box& box = bounds_of(*body.draw);

  const Double3 point = body.draw->to_world.point(box.low);
  Double3 normal = normalize(body.draw->to_world.for_normals().vector(flat_axis(box)));
  const double towards_light =
      dot(normal, light.type == LightType::kDirectional ? -light.direction : light.position - point);
  if (towards_light == 0) {
    return false;
  }
  normal = towards_light > 0 ? normal : -normal;
  return std::all_of(bodies.begin(), bodies.end(), [&](const ShadowBody& other) {
    if (&other == &body || !other.receiver) {
      return true;
    }
    double lowest = 0;
    double highest = 0;
    for (const Double3& corner : other.receiver->points()) {
      lowest = std::min(lowest, dot(normal, corner - point));
      highest = std::max(highest, dot(normal, corner - point));
    }
    return -lowest <= 1e-4 * highest;
  });
}

}  // namespace celrast
