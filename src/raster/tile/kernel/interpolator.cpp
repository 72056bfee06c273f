#include "raster/tile/kernel/interpolator.h"

#include "base/assert.h"

namespace celrast::CELRAST_ISA {
namespace {

bool is_constant(const Attribute& attribute) { return all((attribute.to_b == 0.0F) & (attribute.to_c == 0.0F)); }

/// Sets Surface::uv_step. Each quad of `low` and `high` is laid out like Mesh::uvs.
void find_uv_steps(Float low, Float high, int sets, Surface& surface) {
  const auto step = [&]<int kComponent>(Float at) {
    return clamp(at, spread<kComponent>(low), spread<kComponent>(high)) - at;
  };
  surface.uv_step[0] = {step.operator()<0>(surface.uv[0].x), step.operator()<1>(surface.uv[0].y)};
  if (sets > 1) {
    surface.uv_step[1] = {step.operator()<2>(surface.uv[1].x), step.operator()<3>(surface.uv[1].y)};
  }
}

}  // namespace

Interpolator::Interpolator(const Tile& tile, const Layer& layer, Options options)
    : tile_(tile),
      layer_(layer),
      options_(options),
      orthographic_(tile.binned->view.orthographic),
      tangents_(layer.material->normal_map && !layer.mesh->tangents.empty()),
      nearest_maps_(layer.material->nearest_maps),
      curved_(options.receivers && !layer.plane),
      fine_(layer.part().is_fine()) {
  const View& view = tile.binned->view;
  ray_ = to_float(view.ray(0.5, 0.5));
  ray_per_x_ = to_float(view.right * (1 / view.scale));
  ray_per_y_ = to_float(view.up * (-1 / view.scale));
  forward_ = to_float(view.forward);
  slack_ = static_cast<float>(3 / view.scale);
  const auto& [x, y, z] = layer.vectors_to_world;
  least_scale_ = std::sqrt(std::min({dot(x, x), dot(y, y), dot(z, z)}));
  least_twist_ = static_cast<float>(0.25 / view.scale) / least_scale_;
  if (layer.mesh->uvs.empty()) {
    options_.uv_sets = 0;
  } else if (nearest_maps_) {
    charts_ = layer.mesh->chart_bounds().data();
  }
}

template <int kCount>
void Interpolator::paint(const Vertices<kCount>& vertices, const Point& point, Surface& surface) const {
  if (options_.uv_sets > 0) {
    const Attribute uv = vertices.attribute(layer_.mesh->uvs);
    surface.uv[0] = {point.of<0>(uv), point.of<1>(uv)};
    if (options_.uv_sets > 1) {
      surface.uv[1] = {point.of<2>(uv), point.of<3>(uv)};
    }
    if (nearest_maps_) {
      find_uv_steps(vertices.of_first_corner(charts_, &ChartBounds::low),
                    vertices.of_first_corner(charts_, &ChartBounds::high), options_.uv_sets, surface);
    }
  } else if (nearest_maps_) {
    surface.uv_step = {{{0.0F, 0.0F}, {0.0F, 0.0F}}};
  }
  if (options_.colors) {
    const Attribute color = vertices.attribute(layer_.mesh->colors, [&](Float rgba) {
      return options_.encode_colors ? select((Int::count() & 3) == 3, rgba, srgb_encode(saturate(rgba))) : rgba;
    });
    surface.albedo = point.xyz(color);
    surface.alpha = point.of<3>(color);
  }
}

/// A pixel's centre can lie far along the plane of a triangle that is seen almost edge-on, even inside another object.
/// So its depth is held to the triangle's own, give or take a few pixels.
template <int kCount>
Float Interpolator::receiver_depth(const Corners<kCount>& corners, const Point& point) const {
  const Float slack = orthographic_ ? slack_ : corners.farthest() * std::min(slack_, 0.5F);
  const Float nearness = clamp(point.nearness, corners.farthest() - slack, corners.nearest() + slack);
  return orthographic_ ? -nearness : 1.0F / nearness;
}

void Interpolator::curve(const Curvature& curvature, const Point& point, const Vec3& mesh_normal,
                         Receiver& receiver) const {
  receiver.bulge = transform(layer_.vectors_to_world, mesh_normal) * curvature.bulge(point);
  const Float least = orthographic_ ? least_twist_ : receiver.depth * least_twist_;
  receiver.twist = fine_ ? curvature.twist(least) * least_scale_ : 0.0F;
}

/// Only the depth of the position is written, into its z; follow_rays() makes the position of it.
template <int kCount>
void Interpolator::add_details(const Vertices<kCount>& vertices, const Point& point, Float side,
                               Surface& surface) const {
  if (options_.positions) {
    surface.position.z = point.depth;
  }
  paint(vertices, point, surface);
  if (tangents_) {
    const Attribute tangent = vertices.attribute(layer_.mesh->tangents);
    surface.tangent = {transform(layer_.vectors_to_world, point.xyz(tangent) * side),
                       point.of<3>(tangent) * (layer_.mirrored ? -side : side)};
  }
}

/// Interpolates blocks that lie on one triangle, which is fetched once.
void Interpolator::interpolate_run(const Patch* patch, std::span<const Pixels> pixels, Surface* __restrict surfaces,
                                   Receiver* __restrict receivers) const {
  const Corners<1> corners(patch);
  const Vertices<1> vertices(*layer_.mesh, patch);
  const Float side = corners.side();
  const Attribute normal = vertices.attribute(layer_.mesh->normals, [&](Float value) { return value * side; });
  const auto to_world = [&](const Vec3& mesh_normal) {
    return normalize(transform(layer_.normals_to_world, mesh_normal));
  };

  // Floors and walls fill much of a picture, and often need nothing more than this.
  const bool flat = pixels.size() > 1 && is_constant(normal);
  if (flat) {
    const Vec3 unit = to_world({spread<0>(normal.first), spread<1>(normal.first), spread<2>(normal.first)});
    for (std::size_t i = 0; i < pixels.size(); ++i) {
      surfaces[i].normal = unit;
    }
    if (!options_.receivers && !has_details()) {
      return;
    }
  }

  std::array<Point, kBatchSize> points;
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    points[i] = corners.locate(pixels[i], orthographic_);
    if (options_.receivers) {
      receivers[i].depth = receiver_depth(corners, points[i]);
    }
  }
  for (std::size_t i = 0; (!flat || curved_) && i < pixels.size(); ++i) {
    if (flat) {
      receivers[i].bulge = Vec3(0.0F);
      receivers[i].twist = 0.0F;
      continue;
    }
    const Vec3 mesh_normal = points[i].xyz(normal);
    surfaces[i].normal = to_world(mesh_normal);
    if (curved_) {
      curve({vertices.attribute(layer_.mesh->positions), normal}, points[i], mesh_normal, receivers[i]);
    }
  }
  for (std::size_t i = 0; has_details() && i < pixels.size(); ++i) {
    add_details(vertices, points[i], side, surfaces[i]);
  }
}

void Interpolator::follow_rays(const Pixels* __restrict pixels, Batch& __restrict batch) const {
  for (std::size_t i = 0; i < batch.size; ++i) {
    const Vec3 ray = Vec3(ray_) + Vec3(ray_per_x_) * to_floats(pixels[i].x) + Vec3(ray_per_y_) * to_floats(pixels[i].y);
    const auto at_depth = [&](Float depth) { return orthographic_ ? ray + Vec3(forward_) * depth : ray * depth; };
    Surface& surface = batch.surfaces[i];
    surface.view = orthographic_ ? Vec3(-forward_) : ray * (-1.0F / sqrt(dot(ray, ray)));
    if (options_.positions) {
      surface.position = at_depth(surface.position.z);
    }
    if (options_.receivers) {
      batch.receivers[i].position = at_depth(batch.receivers[i].depth);
    }
  }
}

[[gnu::flatten]] void Interpolator::interpolate_blocks(std::span<const Patch> blocks, Batch& batch) const {
  CELRAST_ASSERT(blocks.size() <= kBatchSize);
  std::array<Pixels, kBatchSize> pixels;
  batch.size = blocks.size();
  batch.quads = {};
  batch.curved = curved_ ? ~0U : 0;
  for (std::size_t first = 0, end = 0; first < blocks.size(); first = end) {
    for (; end < blocks.size() && blocks[end].triangle == blocks[first].triangle; ++end) {
      pixels[end] = tile_.pixels_of_block(blocks[end]);
    }
    interpolate_run(&blocks[first], {&pixels[first], end - first}, &batch.surfaces[first], &batch.receivers[first]);
  }
  follow_rays(pixels.data(), batch);
}

[[gnu::flatten]] void Interpolator::interpolate_quads(std::span<const Patch> quads, Batch& batch) const {
  CELRAST_ASSERT(quads.size() <= kBatchSize * kQuads);
  std::array<Pixels, kBatchSize> pixels;
  batch.size = (quads.size() + kQuads - 1) / kQuads;
  batch.quads = quads;
  batch.curved = 0;
  if (tile_.has_many_triangles()) {
    prefetch_normals(quads);
  }
  // Each step has a loop of its own, in which the processor can overlap the work on several vectors.
  std::array<Float, kBatchSize> sides;
  const bool orthographic = orthographic_;
  std::size_t count = 0;
  for_each_vector(quads, [&](const Patch* patches, int /*real*/) {
    const Corners<kQuads> corners(patches);
    QuadsOnMesh& on_mesh = batch.on_mesh[count];
    pixels[count] = tile_.pixels_of_quads(patches);
    on_mesh.point = corners.locate(pixels[count], orthographic);
    on_mesh.vertices = {*layer_.mesh, patches};
    sides[count] = corners.side();
    if (options_.receivers) {
      batch.receivers[count].depth = receiver_depth(corners, on_mesh.point);
    }
    ++count;
  });
  for (std::size_t i = 0; i < count; ++i) {
    QuadsOnMesh& on_mesh = batch.on_mesh[i];
    const Attribute normals =
        on_mesh.vertices.attribute(layer_.mesh->normals, [&](Float value) { return value * sides[i]; });
    on_mesh.normal = on_mesh.point.xyz(normals);
    if (curved_) {
      on_mesh.normals = normals;
    }
  }
  const std::array<Float3, 3> normals_to_world = layer_.normals_to_world;
  for (std::size_t i = 0; i < count; ++i) {
    batch.surfaces[i].normal = normalize(transform(normals_to_world, batch.on_mesh[i].normal));
  }
  for (std::size_t i = 0; has_details() && i < count; ++i) {
    add_details(batch.on_mesh[i].vertices, batch.on_mesh[i].point, sides[i], batch.surfaces[i]);
  }
  follow_rays(pixels.data(), batch);
}

[[gnu::flatten]] void Interpolator::add_curvature(Batch& batch, std::uint32_t vectors) const {
  CELRAST_ASSERT(curved_ && !batch.quads.empty());
  for_each_bit(vectors & ~batch.curved, [&](int i) {
    const QuadsOnMesh& on_mesh = batch.on_mesh[i];
    curve({on_mesh.vertices.attribute(layer_.mesh->positions), on_mesh.normals}, on_mesh.point, on_mesh.normal,
          batch.receivers[i]);
  });
  batch.curved |= vectors;
}

void Interpolator::prefetch_normals(std::span<const Patch> quads) const {
  const Mesh& mesh = *layer_.mesh;
  for (const Patch& quad : quads) {
    const std::uint32_t* vertices = &mesh.indices[std::size_t{3} * quad.triangle->source];
    for (int corner = 0; corner < 3; ++corner) {
      prefetch(&mesh.normals[vertices[corner]]);
    }
  }
}

[[gnu::flatten]] void Interpolator::interpolate_paint(std::span<const Patch> quads, Surface* surfaces) const {
  for_each_vector(quads, [&](const Patch* patches, int /*real*/) {
    Surface& surface = *surfaces++;
    surface.uv = {{{0.0F, 0.0F}, {0.0F, 0.0F}}};
    surface.alpha = 1.0F;
    paint(Vertices<kQuads>(*layer_.mesh, patches),
          Corners<kQuads>(patches).locate(tile_.pixels_of_quads(patches), orthographic_), surface);
  });
}

}  // namespace celrast::CELRAST_ISA
