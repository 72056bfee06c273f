#include "raster/geometry/layer.h"

#include "base/assert.h"

namespace celrast {
namespace {

/// The largest of the matrix becomes 1, so that floats can hold it whatever the scale.
std::array<Float3, 3> rescaled(const Affine& map) {
  const double size = std::max({length(map.x), length(map.y), length(map.z)});
  const double factor = size > 0 ? 1 / size : 0;
  return {to_float(map.x * factor), to_float(map.y * factor), to_float(map.z * factor)};
}

/// The one point that has no place on the screen: clip x, y and w are all 0 there.
Float4 eye_of(const ClipRows& rows, bool orthographic) {
  const Float4 w_row = orthographic ? Float4{0, 0, 0, 1} : rows[2];
  const Double3 x = to_double(xyz(rows[0]));
  const Double3 y = to_double(xyz(rows[1]));
  const Double3 w = to_double(xyz(w_row));
  const Double3 point = -(cross(y, w) * rows[0].w + cross(w, x) * rows[1].w + cross(x, y) * w_row.w);
  const double weight = dot(x, cross(y, w));
  const double size = std::max({length(point), std::abs(weight), std::numeric_limits<double>::min()});
  const Float3 unit = to_float(point * (1 / size));
  return {unit.x, unit.y, unit.z, static_cast<float>(weight / size)};
}

/// Whether the part's box, grown by `margin` pixels, lies beyond one side of the view.
bool out_of_view(const Layer& layer, const View& view, double margin) {
  unsigned shared_sides = ~0U;
  for (const Double3& corner : layer.part().bounds.corners()) {
    const Double3 p = corner - to_double(layer.pivot);
    const double x = clip_coordinate(layer.to_clip[0], p.x, p.y, p.z);
    const double y = clip_coordinate(layer.to_clip[1], p.x, p.y, p.z);
    const double z = clip_coordinate(layer.to_clip[2], p.x, p.y, p.z);
    const double w = (view.orthographic ? 1 : z) * kSubpixels;
    const double half_width = (view.width / 2.0 + margin) * w;
    const double half_height = (view.height / 2.0 + margin) * w;
    shared_sides &= (x < -half_width ? 1U : 0U) | (x > half_width ? 2U : 0U) | (y < -half_height ? 4U : 0U) |
                    (y > half_height ? 8U : 0U) | (z < view.near - 1e-4 * std::abs(z) ? 16U : 0U) |
                    (z > view.far + 1e-4 * std::abs(z) ? 32U : 0U);
  }
  return shared_sides != 0;
}

std::optional<HalfSpace> plane_of(const Box& box, const Affine& to_world) {
  const Affine normals = to_world.for_normals();
  const Double3 size = box.high - box.low;
  if (size.x > 0 && size.y > 0 && size.z > 0) {
    return std::nullopt;
  }
  const Double3 normal = size.x == 0 ? normals.x : size.y == 0 ? normals.y : normals.z;
  return HalfSpace{normal, -dot(normal, to_world.point(box.low))};
}

std::optional<Layer> place(const Draw& draw, const View& view, double margin) {
  CELRAST_ASSERT(draw.mesh && draw.material && draw.part < draw.mesh->parts.size());
  Layer layer{.draw = &draw, .mesh = draw.mesh.get(), .material = draw.material.get()};
  if (layer.part().triangle_count == 0) {
    return std::nullopt;
  }
  Affine to_world = draw.to_world;
  CELRAST_ASSERT(layer.mesh->normals.size() == layer.mesh->positions.size());
  const Float3 vertex = xyz(layer.mesh->positions.front());
  if (16 * length(to_world.point(to_double(vertex)) - view.position) < length(to_world.origin - view.position)) {
    layer.pivot = vertex;
    to_world.origin = to_world.point(to_double(vertex));
  }
  layer.to_clip = view.clip_rows(to_world);
  if (out_of_view(layer, view, margin)) {
    return std::nullopt;
  }
  const Material& material = *draw.material;
  layer.coverage = material.alpha_mode == AlphaMode::kOpaque ? Coverage::kOpaque
                   : material.alpha_mode == AlphaMode::kMask ? Coverage::kMasked
                                                             : Coverage::kBlended;
  if (material.discards && layer.coverage == Coverage::kOpaque) {
    layer.coverage = Coverage::kMasked;
  }
  layer.cutoff = material.alpha_cutoff;
  layer.mirrored = to_world.determinant() < 0;
  layer.cull_back = !material.double_sided;
  layer.vectors_to_world = {to_float(to_world.x), to_float(to_world.y), to_float(to_world.z)};
  layer.bounds = world_bounds(draw);
  layer.plane = plane_of(layer.part().bounds, draw.to_world);
  layer.normals_to_world = rescaled(to_world.for_normals());
  return layer;
}

}  // namespace

bool Layer::tests_alpha() const {
  if (coverage != Coverage::kMasked) {
    return false;
  }
  // Exporters often mask every material, whatever its texture. Filtering may leave a solid texel a little under 1.
  constexpr float kLeastSolid = 0.999F;
  const bool solid = (!material->texture || material->texture.texture->opaque) &&
                     (!material->vertex_colors || mesh->colors.empty()) && kLeastSolid * material->opacity > cutoff;
  return !solid || material->smooth_alpha || material->user_shader;
}

std::optional<Layer> surface_layer(const Draw& draw, const View& view) { return place(draw, view, 2); }

std::optional<Layer> outline_layer(const Draw& draw, const View& view, int pixel) {
  const std::optional<Outline>& outline = draw.material->outline;
  if (!outline || !(outline->width > 0)) {
    return std::nullopt;
  }
  const double reach =
      outline->units == Outline::Units::kPixels ? outline->width * static_cast<double>(pixel) : view.height;
  std::optional<Layer> layer = place(draw, view, std::max(reach, static_cast<double>(outline->min_width) * pixel) + 2);
  if (layer) {
    layer->across_edges = layer->mesh->across_edges().data();
    layer->eye = eye_of(layer->to_clip, view.orthographic);
    make_solid(*layer);
  }
  return layer;
}

void make_solid(Layer& layer) {
  if (layer.coverage == Coverage::kBlended) {
    layer.coverage = Coverage::kMasked;
    layer.cutoff = 0.02F;
  }
}

}  // namespace celrast
