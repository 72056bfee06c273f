#include "shading/compiler/lowering/textures.h"

#include "shading/compiler/lowering/arithmetic.h"

namespace celrast::compiler {
namespace {

class TextureReader {
 public:
  TextureReader(Graph& graph, const Sampler& sampler, std::uint32_t number, const Lookup& lookup)
      : g_(graph), sampler_(sampler), number_(number), lookup_(lookup) {}

  Nodes read() const {
    if (lookup_.kind == Lookup::Kind::kSize || lookup_.kind == Lookup::Kind::kLevels) {
      return measure();
    }
    if (sampler_.scene) {
      return read_scene(*sampler_.scene);
    }
    if (sampler_.faces.empty()) {
      return {kZero, kZero, kZero, g_.number(1)};
    }
    return lookup_.kind == Lookup::Kind::kFetch ? fetch() : lookup_.cube ? sample_cube() : sample_flat();
  }

 private:
  Real real(NodeId node) const { return {&g_, node}; }
  Real coordinate(std::size_t axis) const { return real(lookup_.coordinates.at(axis)); }
  NodeId offset(std::size_t axis) const { return lookup_.offset.empty() ? kZero : lookup_.offset.at(axis); }
  int levels() const { return sampler_.faces.empty() ? 1 : sampler_.faces[0]->levels; }

  Real size(int axis) const {
    if (sampler_.scene) {
      return real(g_.global(global::kResolution + axis));
    }
    const Texture* texture = sampler_.faces.empty() ? nullptr : sampler_.faces[0].get();
    return real(g_.number(static_cast<float>(texture == nullptr ? 1 : axis == 0 ? texture->width : texture->height)));
  }

  NodeId whole_level() const {
    return lookup_.level.empty() ? kZero
                                 : g_(Op::kIntMin, g_(Op::kIntMax, lookup_.level[0], kZero), g_.integer(levels() - 1));
  }

  NodeId size_at_level(int axis) const {
    return g_(Op::kIntMax, g_(Op::kShiftRight, g_(Op::kToInt, size(axis).node), whole_level()), g_.integer(1));
  }

  Nodes measure() const {
    return lookup_.kind == Lookup::Kind::kLevels ? Nodes{g_.integer(levels()), kZero, kZero, kZero}
                                                 : Nodes{size_at_level(0), size_at_level(1), kZero, kZero};
  }

  Nodes channels(Op op, const std::array<NodeId, 4>& operands) const {
    const NodeId texels = g_.add(op, operands, number_);
    Nodes result;
    for (std::uint32_t channel = 0; channel < 4; ++channel) {
      result.push_back(g_.add(Op::kChannel, {texels}, channel));
    }
    return result;
  }

  /// With rows from the bottom.
  std::array<NodeId, 2> texel_asked_for() const {
    const NodeId x = g_(Op::kIntAdd, coordinate(0).node, offset(0));
    const NodeId y = g_(Op::kIntAdd, coordinate(1).node, offset(1));
    return {x, lookup_.rows_from_top ? g_(Op::kIntAdd, size_at_level(1), g_.invert(y)) : y};
  }

  Nodes fetch() const {
    const auto [x, y] = texel_asked_for();
    return channels(Op::kFetch, {x, y, whole_level()});
  }

  /// `in_texels(change)` turns a change of the coordinates into one on the texture.
  template <class InTexels>
  Real mip_level(const InTexels& in_texels) const {
    if (sampler_.filter != Filter::kTrilinear) {
      return real(kZero);
    }
    if (!lookup_.level.empty()) {
      return real(lookup_.level[0]);
    }
    const auto squared_step = [&](Op derivative, Nodes change) {
      for (std::size_t axis = change.size(); axis < (lookup_.cube ? 3 : 2); ++axis) {
        change.push_back(coordinate(axis).apply(derivative).node);
      }
      const Nodes texels = in_texels(change);
      return dot(g_, texels, texels);
    };
    const Real across = squared_step(Op::kDdx, lookup_.across);
    const Real level = max(across, squared_step(Op::kDdy, lookup_.down)).apply(Op::kLog2) * 0.5F;
    return lookup_.bias.empty() ? level : level + real(lookup_.bias[0]);
  }

  Nodes sample_flat() const {
    const Real level = mip_level([&](const Nodes& change) {
      return Nodes{(real(change[0]) * size(0)).node, (real(change[1]) * size(1)).node};
    });
    std::array<NodeId, 4> operands{coordinate(0).node, coordinate(1).node, level.node};
    for (int axis = 0; !lookup_.offset.empty() && axis < 2; ++axis) {
      // In texels of the finer of the two levels.
      const Real texel =
          floor(min(max(level, level.like(0)), level.like(static_cast<float>(levels() - 1)))).apply(Op::kExp2);
      operands[axis] = (coordinate(axis) + real(g_(Op::kFromInt, offset(axis))) * texel / size(axis)).node;
    }
    return channels(Op::kSample, operands);
  }

  /// The faces are as OpenGL has them, each with its top row first. Their borders hide the seams
  /// (assets/texture/cube_texture.h), so a lookup reads one face.
  Nodes sample_cube() const {
    const Real x = coordinate(0);
    const Real y = coordinate(1);
    const Real z = coordinate(2);
    const NodeId off_x = abs(x) < max(abs(y), abs(z));
    const NodeId on_z = g_(Op::kAnd, off_x, abs(y) < abs(z));
    const auto by_face = [&](Real for_x, Real for_y, Real for_z) {
      return select(on_z, for_z, select(off_x, for_y, for_x));
    };
    const Real major = by_face(x, y, z);
    const NodeId negative = major < 0.0F;
    const auto on_face = [&](const Nodes& v) {
      const auto outward = [&](NodeId part) { return select(negative, -real(part), real(part)); };
      return std::array{by_face(-outward(v[2]), real(v[0]), outward(v[0])),
                        by_face(real(v[1]), -outward(v[2]), real(v[1])),
                        by_face(outward(v[0]), outward(v[1]), outward(v[2]))};
    };
    const auto [right, up, out] = on_face({x.node, y.node, z.node});
    const std::array place{right / out, up / out};
    const Real per_texel = size(0) * 0.5F / out;
    const Real level = mip_level([&](const Nodes& change) {
      const std::array step = on_face(change);
      return Nodes{((step[0] - place[0] * step[2]) * per_texel).node,
                   ((step[1] - place[1] * step[2]) * per_texel).node};
    });
    const NodeId first_face = g_.select(on_z, g_.integer(4), g_.select(off_x, g_.integer(2), kZero));
    return channels(Op::kSample, {(place[0] * 0.5F + 0.5F).node, (place[1] * 0.5F + 0.5F).node, level.node,
                                  g_(Op::kIntSubtract, first_face, negative)});
  }

  /// One pixel of a picture of the scene, which is clamped.
  Nodes scene_pixel(Table table, NodeId x, NodeId y) const {
    const auto last = [&](int axis) { return g_(Op::kIntAdd, size_at_level(axis), kTrue); };
    const NodeId column = g_(Op::kIntMin, g_(Op::kIntMax, x, kZero), last(0));
    const NodeId row = g_(Op::kIntSubtract, last(1), g_(Op::kIntMin, g_(Op::kIntMax, y, kZero), last(1)));
    const NodeId word = g_.add(Op::kGather, {g_(Op::kIntAdd, g_(Op::kIntMultiply, row, size_at_level(0)), column)},
                               static_cast<std::uint32_t>(table));
    if (table == Table::kSceneDepth) {
      return {word, word, word, g_.number(1)};
    }
    Nodes color;
    for (int shift = 0; shift < 32; shift += 8) {
      const NodeId level = g_(Op::kAnd, g_(Op::kUintShiftRight, word, g_.integer(shift)), g_.integer(255));
      color.push_back((real(g_(Op::kFromInt, level)) / 255.0F).node);
    }
    for (int axis = 0; table == Table::kSceneNormal && axis < 3; ++axis) {
      color[axis] = ((real(color[axis]) * 2.0F - 1.0F) * real(color[3])).node;
    }
    return color;
  }

  Nodes read_scene(Table table) const {
    if (lookup_.kind == Lookup::Kind::kFetch) {
      const auto [x, y] = texel_asked_for();
      return scene_pixel(table, x, y);
    }
    const bool bilinear = table == Table::kSceneColor;
    std::array<NodeId, 2> first{};
    std::array<NodeId, 2> shares{};
    for (int axis = 0; axis < 2; ++axis) {
      Real place = coordinate(axis) * size(axis) - (bilinear ? 0.5F : 0.0F);
      place = min(max(place, place.like(-1e6F)), place.like(1e6F));
      if (bilinear) {
        // To 1/256 of a pixel, as on a GPU. So a lookup at a pixel's centre gives exactly that pixel.
        place = (place * 256.0F).apply(Op::kRoundEven) * (1.0F / 256);
      }
      first[axis] = g_(Op::kIntAdd, g_(Op::kToInt, floor(place).node), offset(axis));
      shares[axis] = (place - floor(place)).node;
    }
    if (!bilinear) {
      return scene_pixel(table, first[0], first[1]);
    }
    const auto blend = [&](Nodes from, const Nodes& to, NodeId share) {
      for (std::size_t i = 0; i < from.size(); ++i) {
        from[i] = (real(from[i]) + (real(to[i]) - real(from[i])) * real(share)).node;
      }
      return from;
    };
    const auto row = [&](NodeId y) {
      const Nodes left = scene_pixel(table, first[0], y);
      return blend(left, scene_pixel(table, g_(Op::kIntAdd, first[0], g_.integer(1)), y), shares[0]);
    };
    const Nodes lower = row(first[1]);
    return blend(lower, row(g_(Op::kIntAdd, first[1], g_.integer(1))), shares[1]);
  }

  Graph& g_;
  const Sampler& sampler_;
  std::uint32_t number_;
  const Lookup& lookup_;
};

}  // namespace

Nodes lower_lookup(Graph& graph, std::span<const Sampler> samplers, NodeId sampler, const Lookup& lookup) {
  const Sampler nothing;
  Nodes result = TextureReader(graph, nothing, 0, lookup).read();
  for (std::uint32_t number = 0; number < samplers.size(); ++number) {
    const NodeId chosen = graph(Op::kIntEqual, sampler, graph.constant(number));
    if (chosen != kZero && lookup.cube == (samplers[number].faces.size() == 6)) {
      const Nodes found = TextureReader(graph, samplers[number], number, lookup).read();
      for (std::size_t i = 0; i < result.size(); ++i) {
        result[i] = graph.select(chosen, found[i], result[i]);
      }
    }
  }
  return result;
}

}  // namespace celrast::compiler
