#include "raster/kernel/interpolator.h"

namespace celrast::CELRAST_ISA {
namespace {

Vec3 transform(const std::array<Float3, 3>& axes, const Vec3& v) {
  return Vec3(axes[0]) * v.x + Vec3(axes[1]) * v.y + Vec3(axes[2]) * v.z;
}

/// Of the first three components in each quad.
Float dot_in_quads(Float a, Float b) {
  const Float products = a * b;
  return spread<0>(products) + spread<1>(products) + spread<2>(products);
}

bool is_flat(const Box& box) { return box.low.x == box.high.x || box.low.y == box.high.y || box.low.z == box.high.z; }

}  // namespace

Interpolator::Interpolator(const View& view, const Layer& layer, Options options)
    : layer_(layer),
      options_(options),
      orthographic_(view.orthographic),
      uvs_(!layer.mesh->uvs.empty()),
      tangents_(layer.material->normal_map && !layer.mesh->tangents.empty()),
      curved_(options.receivers && !is_flat(layer.part().bounds)),
      ray_(to_float((view.orthographic ? Double3{} : view.forward) +
                    view.right * ((1 - view.width) / (2 * view.scale)) +
                    view.up * ((view.height - 1) / (2 * view.scale)))),
      ray_per_x_(to_float(view.right * (1 / view.scale))),
      ray_per_y_(to_float(view.up * (-1 / view.scale))),
      forward_(to_float(view.forward)) {}

template <bool kSame, class Pick>
void Interpolator::load_triangles(const Pick& triangle_of) {
  const auto fetch = [](const auto& address) { return kSame ? load_repeated(address(0)) : Float(load_quads(address)); };
  const Float a = fetch([&](int quad) { return &triangle_of(quad)->a; });
  const Float b = fetch([&](int quad) { return &triangle_of(quad)->b; });
  const Float c = fetch([&](int quad) { return &triangle_of(quad)->c; });
  origin_x_ = bits_of(spread<0>(a)) - kSubpixels / 2;
  origin_y_ = bits_of(spread<1>(a)) - kSubpixels / 2;
  edge_b_ = to_floats(bits_of(b) - bits_of(a)) * spread<3>(a);
  edge_c_ = to_floats(bits_of(c) - bits_of(a)) * spread<3>(a);
  nearness_ = {spread<2>(a), spread<2>(b), spread<2>(c)};

  const Int flags = bits_of(spread<3>(c));
  side_ = select((flags & Triangle::kBack) == 0, Float(1.0F), Float(-1.0F));
  is_piece_ = (flags & Triangle::kPiece) > 0;
  pieces_ = any(is_piece_);
  if (pieces_) {
    static constexpr Piece kUnused{};
    const auto piece_of = [&](int quad) {
      const Triangle* triangle = triangle_of(quad);
      return (triangle->flags & Triangle::kPiece) != 0 ? reinterpret_cast<const Piece*>(triangle) : &kUnused;
    };
    weights_b_ = fetch([&](int quad) { return &piece_of(quad)->weights_b; });
    weights_c_ = fetch([&](int quad) { return &piece_of(quad)->weights_c; });
  }

  const Mesh& mesh = *layer_.mesh;
  std::array<std::array<std::uint32_t, 3>, kSame ? 1 : kQuads> vertices;
  for (std::size_t quad = 0; quad < vertices.size(); ++quad) {
    const std::uint32_t* indices = &mesh.indices[std::size_t{3} * triangle_of(static_cast<int>(quad))->source];
    vertices[quad] = {indices[0], indices[1], indices[2]};
  }
  const auto attribute = [&](const std::vector<Float4>& values, bool encode = false) {
    const auto corner = [&](int which) {
      const Float value = fetch([&](int quad) { return &values[vertices[quad][which]]; });
      return encode ? select((Int::count() & 3) == 3, value, srgb_encode(saturate(value))) : value;
    };
    const Float first = corner(0);
    return Attribute{first, corner(1) - first, corner(2) - first};
  };
  normal_ = attribute(mesh.normals);
  if (uvs_) {
    uv_ = attribute(mesh.uvs);
  }
  if (options_.colors) {
    color_ = attribute(mesh.colors, options_.encode_colors);
  }
  if (tangents_) {
    tangent_ = attribute(mesh.tangents);
  }
  if (curved_) {
    const Attribute position = attribute(mesh.positions);
    curvature_ = {dot_in_quads(normal_.to_b, position.to_b), dot_in_quads(normal_.to_c, position.to_c),
                  dot_in_quads(normal_.to_c - normal_.to_b, position.to_c - position.to_b)};
  }
}

[[gnu::flatten]] void Interpolator::load_one(const Triangle* triangle) {
  loaded_ = triangle;
  load_triangles<true>([&](int /*quad*/) { return triangle; });
}

[[gnu::flatten]] void Interpolator::load(const Patch* quads) {
  loaded_ = nullptr;
  load_triangles<false>([&](int quad) { return quads[quad].triangle; });
}

template <bool kWithin>
Interpolator::Point Interpolator::locate(Int x, Int y) const {
  const Float dx = to_floats(shift_left<kSubpixelBits>(x) - origin_x_);
  const Float dy = to_floats(shift_left<kSubpixelBits>(y) - origin_y_);
  Point point;
  point.b = dx * spread<1>(edge_c_) - dy * spread<0>(edge_c_);
  point.c = dy * spread<0>(edge_b_) - dx * spread<1>(edge_b_);
  if constexpr (kWithin) {
    point.b = saturate(point.b);
    point.c = clamp(point.c, 0.0F, 1.0F - point.b);
  }
  point.nearness = nearness_[0] + (point.b * (nearness_[1] - nearness_[0]) + point.c * (nearness_[2] - nearness_[0]));
  if (orthographic_) {
    point.depth = -point.nearness;
  } else {
    point.depth = 1.0F / point.nearness;
    point.b = point.b * nearness_[1] * point.depth;
    point.c = point.c * nearness_[2] * point.depth;
  }
  if (pieces_) {
    const auto in_source = [&](Float weights) {
      const Float first = spread<0>(weights);
      return first + (point.b * (spread<1>(weights) - first) + point.c * (spread<2>(weights) - first));
    };
    const Float b = in_source(weights_b_);
    point.c = select(is_piece_, in_source(weights_c_), point.c);
    point.b = select(is_piece_, b, point.b);
  }
  return point;
}

void Interpolator::interpolate_uvs(const Point& point, Surface& surface) const {
  if (uvs_) {
    surface.uv = {{{point.of<0>(uv_), point.of<1>(uv_)}, {point.of<2>(uv_), point.of<3>(uv_)}}};
  } else {
    surface.uv = {{{0.0F, 0.0F}, {0.0F, 0.0F}}};
  }
}

[[gnu::flatten]] void Interpolator::interpolate(Int x, Int y, Surface& __restrict surface,
                                                Receiver& __restrict receiver) const {
  const Point point = locate<false>(x, y);
  const Vec3 ray = Vec3(ray_) + Vec3(ray_per_x_) * to_floats(x) + Vec3(ray_per_y_) * to_floats(y);
  const auto position_at = [&](Float depth) { return orthographic_ ? ray + Vec3(forward_) * depth : ray * depth; };
  const Vec3 mesh_normal = point.xyz(normal_) * side_;
  surface.position = position_at(point.depth);
  surface.view = orthographic_ ? Vec3(-forward_) : -normalize(ray);
  surface.normal = normalize(transform(layer_.normals_to_world, mesh_normal));
  interpolate_uvs(point, surface);
  surface.albedo = options_.colors ? point.xyz(color_) : Color(1.0F);
  surface.alpha = options_.colors ? point.of<3>(color_) : 1.0F;
  if (tangents_) {
    surface.tangent = {transform(layer_.vectors_to_world, point.xyz(tangent_) * side_),
                       point.of<3>(tangent_) * (layer_.mirrored ? -side_ : side_)};
  } else if (layer_.material->normal_map) {
    surface.tangent = {Vec3(0.0F), 1.0F};
  }
  if (!options_.receivers) {
    return;
  }

  // A pixel's centre can lie far along the plane of a triangle that is seen almost edge-on, even inside another
  // object. So its depth is held to the triangle's own, give or take a few pixels.
  const float pixels = 3 * length(ray_per_x_);
  const Float farthest = min(min(nearness_[0], nearness_[1]), nearness_[2]);
  const Float nearest = max(max(nearness_[0], nearness_[1]), nearness_[2]);
  const Float slack = orthographic_ ? pixels : farthest * std::min(pixels, 0.5F);
  const Float nearness = clamp(point.nearness, farthest - slack, nearest + slack);
  receiver.depth = all(nearness == point.nearness) ? point.depth : orthographic_ ? -nearness : 1.0F / nearness;
  receiver.position = position_at(receiver.depth);
  receiver.normal = surface.normal;
  receiver.bulge = Vec3(0.0F);
  if (curved_) {
    // Between two corners of a sphere the surface stands t (1 - t) dot(normal difference, edge) / 2 above the edge.
    // Half as much again clears the neighbouring facets too. After Hanika, "Hacking the Shadow Terminator".
    const Float b = saturate(point.b);
    const Float c = saturate(point.c);
    const Float a = saturate(1.0F - b - c);
    const Float height = (a * (b * curvature_[0] + c * curvature_[1]) + b * c * curvature_[2]) * side_;
    receiver.bulge = transform(layer_.vectors_to_world, mesh_normal) * (0.75F * max(height, 0.0F));
  }
}

void Interpolator::interpolate_alpha(Int x, Int y, Surface& surface) const {
  const Point point = locate<false>(x, y);
  interpolate_uvs(point, surface);
  surface.alpha = options_.colors ? point.of<3>(color_) : 1.0F;
}

Vec3 Interpolator::normal_within(Int x, Int y) const {
  return normalize(transform(layer_.normals_to_world, locate<true>(x, y).xyz(normal_) * side_));
}

Vec2 Interpolator::nearness_slope() const {
  const Float rise_b = (nearness_[1] - nearness_[0]) * static_cast<float>(kSubpixels);
  const Float rise_c = (nearness_[2] - nearness_[0]) * static_cast<float>(kSubpixels);
  return {rise_b * spread<1>(edge_c_) - rise_c * spread<1>(edge_b_),
          rise_c * spread<0>(edge_b_) - rise_b * spread<0>(edge_c_)};
}

}  // namespace celrast::CELRAST_ISA
