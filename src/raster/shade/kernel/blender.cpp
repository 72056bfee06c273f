#include "raster/shade/kernel/blender.h"

#include <numeric>
#include <tuple>

#include "raster/outline/kernel/outline_visibility.h"
#include "raster/tile/kernel/visibility.h"

namespace celrast::CELRAST_ISA {
namespace {

/// The nearness of a sample that a fragment does not cover.
constexpr float kUncovered = -std::numeric_limits<float>::infinity();

std::array<float, 4> lanes_of(Quad quad) {
  std::array<float, 4> result{};
  quad.store(result.data());
  return result;
}

/// Whether a blended triangle's sample is in front of the opaque surface there. The earlier triangle wins a tie.
template <int kSamples>
Mask is_in_front(const Tile& tile, const Cover<kSamples>& cover, int sample) {
  const Float opaque = tile.nearness[cover.block * kSamples + sample];
  const Mask earlier = tile.ids[cover.block * kSamples + sample] > cover.id;
  return (cover.nearness[sample] > opaque) | ((cover.nearness[sample] == opaque) & earlier);
}

bool shows_through(const Group& group) {
  return !group.layer->is_outline() && !group.layer->material->show_through.empty();
}

}  // namespace

template <int kSamples>
void Blender::add_fragments(const Tile& tile, const Cover<kSamples>& cover, const std::array<Float, kSamples>& seen,
                            Fragment model) {
  Float nearest = kUncovered;
  for (const Float& sample : seen) {
    nearest = max(nearest, sample);
  }
  nearest = quad_max(nearest);
  for_each_bit((nearest > kUncovered).bits() & 0x1111U, [&](int lane) {
    const int quad = lane / 4;
    patches_.push_back(quad_of_block(patch_of(tile, cover), quad));
    model.nearest = nearest.lanes()[lane];
    model.id = cover.id;
    model.depth_error = cover.depth_error;
    fragments_.push_back(model);
    for (const Float& sample : seen) {
      nearness_.push_back(Quad::of(sample, quad));
    }
  });
}

template <int kSamples>
void Blender::find_in_group(const Tile& tile, const Group& group) {
  const Material& material = *group.layer->material;
  DepthTies ties(tile);
  Scanner<kSamples>(tile).scan(group, [&](const Cover<kSamples>& cover) {
    std::array<Mask, kSamples> in_front;
    for (int sample = 0; sample < kSamples; ++sample) {
      in_front[sample] = cover.inside[sample] & is_in_front(tile, cover, sample);
    }
    ties.settle<kSamples>(cover, &tile.nearness[cover.block * kSamples], in_front);
    std::array<Float, kSamples> seen;
    for (int sample = 0; sample < kSamples; ++sample) {
      seen[sample] = select(in_front[sample], cover.nearness[sample], kUncovered);
    }
    add_fragments<kSamples>(tile, cover, seen,
                            {.weight = 0.0F, .queue = material.render_queue, .writes_depth = material.depth_write});
  });
}

template <int kSamples>
void Blender::find_behind_veils(const Tile& tile, const Group& group) {
  // These queues are under all of a material's, since the fragments tint the veil. An opaque one is under a blended
  // one.
  constexpr int kQueueStep = 1 << 16;
  const Layer& layer = *group.layer;
  const bool blended = layer.coverage == Coverage::kBlended;
  const Fragment model{.weight = 0.0F,
                       .queue = blended ? layer.material->render_queue - kQueueStep : -2 * kQueueStep,
                       .through_veil = layer.material->show_through_opacity};
  const auto reach = static_cast<float>(length(layer.bounds.high - layer.bounds.low));
  const auto depth = [&](Float nearness) { return tile.binned->view.orthographic ? -nearness : 1.0F / nearness; };
  Scanner<kSamples>(tile).scan(group, [&](const Cover<kSamples>& cover) {
    std::array<Float, kSamples> seen;
    for (int sample = 0; sample < kSamples; ++sample) {
      const int at = cover.block * kSamples + sample;
      const Mask unveiled = blended ? is_in_front(unveiled_, cover, sample) : unveiled_.ids[at] == cover.id;
      const Mask veiled = blended ? !is_in_front(tile, cover, sample) : !(tile.ids[at] == cover.id);
      const Mask near = depth(cover.nearness[sample]) - depth(tile.nearness[at]) < reach;
      seen[sample] = select(cover.inside[sample] & unveiled & veiled & near, cover.nearness[sample], kUncovered);
    }
    add_fragments<kSamples>(tile, cover, seen, model);
  });
}

bool Blender::look_behind_veils(const Tile& tile) {
  const auto is_veil = [](const Group& group) { return group.layer->draw->veil; };
  if (std::ranges::none_of(tile.groups, is_veil) || std::ranges::none_of(tile.groups, shows_through)) {
    return false;
  }
  unveiled_ = tile;
  for (Group& group : unveiled_.groups) {
    group.end = is_veil(group) ? group.first : group.end;
  }
  find_visible(unveiled_);
  finish_outlines(unveiled_);
  return true;
}

bool Blender::find(const Tile& tile, bool veils) {
  veils = veils && look_behind_veils(tile);
  patches_.clear();
  group_ends_.clear();
  fragments_.clear();
  nearness_.clear();
  for (const Group& group : tile.groups) {
    if (group.layer->coverage == Coverage::kBlended) {
      with_samples(tile.samples, [&]<int kSamples>() { find_in_group<kSamples>(tile, group); });
    }
    if (veils && shows_through(group)) {
      with_samples(tile.samples, [&]<int kSamples>() { find_behind_veils<kSamples>(tile, group); });
    }
    group_ends_.push_back(patches_.size());
  }
  return !patches_.empty();
}

void Blender::sort_by_quad(const Tile& tile) {
  const auto quad_of = [&](const Patch& patch) {
    return tile.block_at(patch.x, patch.y) * kQuads + Tile::quad_at(patch.x, patch.y);
  };
  quad_starts_.assign(tile.block_count() * kQuads + 2, 0);
  for (const Patch& patch : patches_) {
    ++quad_starts_[quad_of(patch) + 2];
  }
  std::partial_sum(quad_starts_.begin(), quad_starts_.end(), quad_starts_.begin());
  order_.resize(patches_.size());
  for (std::uint32_t fragment = 0; fragment < patches_.size(); ++fragment) {
    order_[quad_starts_[quad_of(patches_[fragment]) + 1]++] = fragment;
  }
}

void Blender::settle_ties(std::span<const std::uint32_t> layers, int samples, DepthTies& ties) {
  constexpr std::size_t kMostCompared = 8;
  for (std::size_t i = 1; i < layers.size(); ++i) {
    for (std::size_t j = i - std::min(i, kMostCompared); j < i; ++j) {
      const Fragment& later = fragments_[layers[i]];
      const Fragment& earlier = fragments_[layers[j]];
      // The nearest samples of two fragments in one plane are within a quad of each other.
      if (std::abs(later.nearest - earlier.nearest) > kSubpixels * later.depth_error) {
        continue;
      }
      const Coplanarity coplanarity = ties.coplanarity_of(later.id, earlier.id);
      for (int sample = 0; coplanarity != Coplanarity::kNone && sample < samples; ++sample) {
        Quad* seen = &nearness_[layers[j] * samples + sample];
        Quad* other = &nearness_[layers[i] * samples + sample];
        if (coplanarity == Coplanarity::kOverlapping) {
          *other = if_greater(*other, kUncovered, if_greater(*seen, kUncovered, *seen, *other), kUncovered);
        } else {
          if (ties.is_seen_before(later.id, earlier.id, coplanarity)) {
            std::swap(seen, other);
          }
          *other = if_greater(*seen, kUncovered, kUncovered, *other);
        }
      }
    }
  }
}

bool Blender::in_order(std::span<const std::uint32_t> layers, int samples, int sample) const {
  const Quad unlimited = -kUncovered;
  Quad limit = unlimited;
  for (std::size_t i = 0; i < layers.size(); ++i) {
    if (i > 0 && fragments_[layers[i]].queue != fragments_[layers[i - 1]].queue) {
      limit = unlimited;
    }
    const Quad nearness = nearness_[layers[i] * samples + sample];
    // Ties are left to the full sort as well.
    if (any_greater(if_greater(limit, nearness, 0.0F, 1.0F), 0.0F)) {
      return false;
    }
    limit = if_greater(nearness, kUncovered, nearness, limit);
  }
  return true;
}

Quad Blender::weigh_sample(std::span<const std::uint32_t> layers, int samples, int sample) {
  Quad left = 1 / static_cast<float>(samples);
  // Fragments behind a veil first hide each other, and then take their part of the veil's share together.
  Quad open_behind_veil = 1.0F;
  Quad taken_from_veil = 0.0F;
  const auto take_shares = [&](std::span<const std::uint32_t> near_to_far, Quad lanes) {
    for (const std::uint32_t layer : near_to_far) {
      Fragment& fragment = fragments_[layer];
      const bool veiled = fragment.through_veil >= 0;
      Quad share = if_greater(nearness_[layer * samples + sample], kUncovered,
                              fragment.color[3] * (veiled ? open_behind_veil : left) * lanes, 0.0F);
      if (veiled) [[unlikely]] {
        open_behind_veil = open_behind_veil - share;
        share = share * (left + taken_from_veil) * fragment.through_veil;
        taken_from_veil = taken_from_veil + share;
      }
      fragment.weight = fragment.weight + share;
      left = left - share;
    }
  };
  if (layers.size() == 1 || in_order(layers, samples, sample)) {
    take_shares(layers, 1.0F);
    return left;
  }
  // Surfaces cross in this quad, so each pixel has an order of its own.
  lane_order_.assign(layers.begin(), layers.end());
  for (int lane = 0; lane < 4; ++lane) {
    const auto rank = [&](std::uint32_t layer) {
      return std::tuple(fragments_[layer].queue, lanes_of(nearness_[layer * samples + sample])[lane], ~layer);
    };
    std::sort(lane_order_.begin(), lane_order_.end(),
              [&](std::uint32_t a, std::uint32_t b) { return rank(a) > rank(b); });
    std::array<float, 4> one_lane{};
    one_lane[lane] = 1;
    take_shares(lane_order_, Quad::load(one_lane.data()));
  }
  return left;
}

void Blender::hide_behind_depth_writers(std::span<const std::uint32_t> layers, int samples) {
  for (std::size_t writer = layers.size(); writer-- > 0;) {
    const Fragment& fragment = fragments_[layers[writer]];
    for (std::size_t later = 0; fragment.writes_depth && fragments_[layers[later]].queue > fragment.queue; ++later) {
      for (int sample = 0; sample < samples; ++sample) {
        // MToon discards what is wholly clear before it writes depth.
        const Quad depth =
            if_greater(fragment.color[3], 0.0F, nearness_[layers[writer] * samples + sample], kUncovered);
        Quad& nearness = nearness_[layers[later] * samples + sample];
        nearness = if_greater(depth, nearness, kUncovered, nearness);
      }
    }
  }
}

const Float* Blender::weigh(const FramePlan& plan, const Tile& tile, Painter& painter) {
  auto painted = fragments_.begin();
  for (std::size_t group = 0, first = 0; group < tile.groups.size(); first = group_ends_[group++]) {
    painter.paint_quads(plan, tile, *tile.groups[group].layer,
                        std::span(patches_).subspan(first, group_ends_[group] - first),
                        [&](const Patch* /*quads*/, int count, const Vec4& color) {
                          for (int quad = 0; quad < count; ++quad) {
                            (painted++)->color = {Quad::of(color.xyz.x, quad), Quad::of(color.xyz.y, quad),
                                                  Quad::of(color.xyz.z, quad), Quad::of(color.w, quad)};
                          }
                        });
  }
  sort_by_quad(tile);
  DepthTies ties(tile);
  left_.assign(tile.ids.size(), 1 / static_cast<float>(tile.samples));
  const auto rank = [&](std::uint32_t layer) {
    return std::tuple(fragments_[layer].queue, fragments_[layer].nearest, ~layer);
  };
  for (int quad = 0; quad < tile.block_count() * kQuads; ++quad) {
    const std::span layers(order_.data() + quad_starts_[quad], order_.data() + quad_starts_[quad + 1]);
    settle_ties(layers, tile.samples, ties);
    std::sort(layers.begin(), layers.end(), [&](std::uint32_t a, std::uint32_t b) { return rank(a) > rank(b); });
    hide_behind_depth_writers(layers, tile.samples);
    for (int sample = 0; !layers.empty() && sample < tile.samples; ++sample) {
      weigh_sample(layers, tile.samples, sample)
          .store(reinterpret_cast<Quad*>(&left_[quad / kQuads * tile.samples + sample]) + quad % kQuads);
    }
  }
  return left_.data();
}

void Blender::add_to(Canvas& canvas, const Tile& tile) const {
  const Fragment* next = fragments_.data();
  for_each_vector(patches_, [&](const Patch* quads, int count) {
    const auto fragment = [&](int quad) { return next + std::min(quad, count - 1); };
    const auto channel = [&](int which) { return load_quads([&](int quad) { return &fragment(quad)->color[which]; }); };
    canvas.add(tile, quads, count, {channel(0), channel(1), channel(2)},
               load_quads([&](int quad) { return &fragment(quad)->weight; }));
    next += count;
  });
}

}  // namespace celrast::CELRAST_ISA
