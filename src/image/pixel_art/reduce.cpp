// Averaging samples would blur, and taking one would lose swords and eyes at random. So a pixel takes the colour of
// most of its samples, and then whatever is thinner than a pixel is traced along its middle, one pixel wide.
#include "image/pixel_art/reduce.h"

#include <optional>

namespace celrast {
namespace {

/// How far beyond half of a pixel an edge must move before the pixel differs from the key frame's.
constexpr float kHold = 0.25F;
/// The least width, in pixels, of a thin thing that is kept: against the background, and on a surface.
constexpr float kThinnestShape = 0.2F;
constexpr float kThinnestDetail = 0.4F;
/// How much a detail's lightness must differ from that on both sides of it.
constexpr float kDetailContrast = 0.2F;
/// Oklab distances. A pixel whose samples spread less is on a gradient; a lone pixel that differs less is a stray.
constexpr float kSmoothSpread = 0.04F;
constexpr float kStrayContrast = 0.2F;
/// A step in depth between neighbouring samples, in pixels, that is taken for the end of a surface.
constexpr float kSurfaceStep = 0.75F;

struct Sample {
  std::int16_t color = ArtPixel::kClear;
  Float3 oklab;

  bool is_clear() const { return color == ArtPixel::kClear; }
};

/// The samples of one pixel that are nearest to one colour of the palette.
struct Vote {
  std::int16_t color = 0;
  int count = 0;
  Float3 sum;

  Float3 mean() const { return sum * (1 / static_cast<float>(count)); }
};

/// The order in which a Bayer matrix fills its 4x4 cells, as thresholds between 0 and 1.
float bayer_threshold(int x, int y) {
  constexpr std::array<std::uint8_t, 16> kOrder{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
  return (static_cast<float>(kOrder[y % 4 * 4 + x % 4]) + 0.5F) / 16;
}

class Reducer {
 public:
  Reducer(const FinePicture& fine, const Palette& palette, float dither, const PixelGrid& key)
      : fine_(fine), palette_(palette), dither_(dither), key_(key), grid_(fine.width(), fine.height()) {
    PaletteMatcher match(palette);
    samples_.resize(fine.color.pixels().size());
    covers_.resize(static_cast<std::size_t>(fine.width()) * fine.height());
    for (int y = 0; y < fine.color.height(); ++y) {
      for (int x = 0; x < fine.color.width(); ++x) {
        if (is_solid(fine.color(x, y))) {
          const PaletteMatcher::Match found = match(fine.color(x, y));
          samples_[index_of(x, y)] = {static_cast<std::int16_t>(found.index), found.oklab};
          ++covers_[y / fine.factor * fine.width() + x / fine.factor];
        }
      }
    }
  }

  PixelGrid reduce() && {
    grid_.for_each([&](int x, int y) { fill_if_covered(x, y); });
    for (const Step across : {Step{1, 0}, Step{0, 1}}) {
      trace_thin_shapes(across);
    }
    grid_.for_each([&](int x, int y) { level_if_bump(x, y); });
    for (const Step across : {Step{1, 0}, Step{0, 1}}) {
      trace_details(across, -1);
      trace_details(across, 1);
    }
    grid_.for_each([&](int x, int y) { remove_if_stray(x, y); });
    grid_.for_each([&](int x, int y) { choose_sample(x, y); });
    return std::move(grid_);
  }

 private:
  std::uint32_t index_of(int x, int y) const { return y * fine_.color.width() + x; }
  /// Beyond the picture's edge its last sample goes on.
  const Sample& sample_at(int x, int y) const {
    return samples_[index_of(std::clamp(x, 0, fine_.color.width() - 1), std::clamp(y, 0, fine_.color.height() - 1))];
  }
  float share_of(int samples) const {
    return static_cast<float>(samples) / static_cast<float>(fine_.factor * fine_.factor);
  }
  float cover(int x, int y) const { return share_of(covers_[y * grid_.width() + x]); }
  float distance(int first, int second) const { return length(palette_.oklab(first) - palette_.oklab(second)); }
  bool has_key() const { return key_.width() > 0; }

  /// Calls `visit(sample_x, sample_y)` for the samples of a pixel that are not clear.
  template <class Visit>
  void for_each_sample(int x, int y, const Visit& visit) const {
    const int n = covers_[y * grid_.width() + x] > 0 ? fine_.factor : 0;
    for (int row = y * n; row < (y + 1) * n; ++row) {
      for (int column = x * n; column < (x + 1) * n; ++column) {
        if (!samples_[index_of(column, row)].is_clear()) {
          visit(column, row);
        }
      }
    }
  }

  /// Gathers the votes of those samples of a pixel for which `counts(sample_x, sample_y)` is true.
  template <class Test>
  void take_votes(int x, int y, const Test& counts) {
    votes_.clear();
    for_each_sample(x, y, [&](int column, int row) {
      if (const Sample& sample = samples_[index_of(column, row)]; counts(column, row)) {
        const auto found = std::ranges::find(votes_, sample.color, &Vote::color);
        Vote& vote = found != votes_.end() ? *found : votes_.emplace_back(Vote{.color = sample.color});
        ++vote.count;
        vote.sum = vote.sum + sample.oklab;
      }
    });
  }

  /// The mean distance of the voting samples from a colour. The least of these is at their median, and so at one of
  /// two colours that meet in a pixel, and not between them.
  float mean_error(const Float3& color) const {
    float sum = 0;
    int count = 0;
    for (const Vote& vote : votes_) {
      sum += length(vote.mean() - color) * static_cast<float>(vote.count);
      count += vote.count;
    }
    return sum / static_cast<float>(count);
  }

  /// The colour that the votes choose for a pixel.
  std::int16_t elect(int x, int y) const {
    const int most = std::ranges::max(votes_, {}, &Vote::count).count;
    std::int16_t best = 0;
    float least = std::numeric_limits<float>::infinity();
    for (const Vote& vote : votes_) {
      if (const float error = mean_error(palette_.oklab(vote.color)); 2 * vote.count >= most && error < least) {
        least = error;
        best = vote.color;
      }
    }
    const ArtPixel held = key_.at(x, y);
    const bool holds =
        held.is_surface() && mean_error(palette_.oklab(held.color)) <= least + 2 * kHold * distance(held.color, best);
    return holds ? held.color : best;
  }

  /// On a gradient, mixes the nearest colour with the one that best makes up the difference, in Bayer's pattern.
  void dither_if_smooth(int x, int y) {
    Vote all;
    for (const Vote& vote : votes_) {
      all = {.count = all.count + vote.count, .sum = all.sum + vote.sum};
    }
    const Float3 wanted = all.mean();
    if (mean_error(wanted) > kSmoothSpread) {
      return;
    }
    const int nearest = palette_.nearest(wanted);
    int other = nearest;
    float share = 0;  // Of `other`.
    float least = distance_squared(wanted, palette_.oklab(nearest));
    for (int candidate = 0; candidate < palette_.size(); ++candidate) {
      const Float3 way = palette_.oklab(candidate) - palette_.oklab(nearest);
      const float along = candidate == nearest ? 0 : dot(wanted - palette_.oklab(nearest), way) / dot(way, way);
      // The second term is the pattern's own variance: dots of very different colours are not seen as their mean.
      const float error =
          distance_squared(wanted, palette_.oklab(nearest) + way * along) + 0.1F * along * (1 - along) * dot(way, way);
      if (along > 0 && error < least) {
        least = error;
        other = candidate;
        share = along;
      }
    }
    // The pattern is laid from the colour with the lower index, so that it is the same on both sides of the middle.
    const auto [low, high] = std::minmax(nearest, other);
    const float high_share = 0.5F + ((other == high ? share : 1 - share) - 0.5F) / dither_;
    if (other == nearest || high_share <= 0 || high_share >= 1) {
      return;
    }
    const int held = key_.at(x, y).color;
    const float bias = held == high ? kHold : held == low ? -kHold : 0;
    grid_(x, y).color = static_cast<std::int16_t>(high_share + bias > bayer_threshold(x, y) ? high : low);
    grid_(x, y).deliberate = true;
  }

  void fill_if_covered(int x, int y) {
    const float needed = !has_key() ? 0.5F : key_.at(x, y).is_surface() ? 0.5F - kHold : 0.5F + kHold;
    if (cover(x, y) >= needed) {
      take_votes(x, y, [](int, int) { return true; });
      grid_(x, y).color = elect(x, y);
      if (dither_ > 0) {
        dither_if_smooth(x, y);
      }
    }
  }

  /// Calls `visit(x, y)` for the pixels in the middle of each band of samples that pass `is_thin`, where the band is at
  /// least `thinnest` wide. Like Canny's edge detector, it keeps a pixel that has more than its two neighbours across
  /// the band. `was_kept(x, y)` says which pixels the key frame gives an advantage.
  template <class Test, class Kept, class Visit>
  void for_each_crest(Step across, float thinnest, const Test& is_thin, const Kept& was_kept, const Visit& visit) {
    std::vector<float> shares(covers_.size());
    grid_.for_each([&](int x, int y) {
      int count = 0;
      for_each_sample(x, y, [&](int column, int row) { count += is_thin(column, row) ? 1 : 0; });
      shares[y * grid_.width() + x] = share_of(count);
    });
    const auto share = [&](int x, int y) { return grid_.contains(x, y) ? shares[y * grid_.width() + x] : 0; };
    const auto claim = [&](int x, int y) {
      return share(x, y) * (was_kept(x, y) ? (0.5F + kHold) / (0.5F - kHold) : 1);
    };
    grid_.for_each([&](int x, int y) {
      if (share(x, y) == 0 || claim(x, y) <= claim(x - across.x, y - across.y) ||
          claim(x, y) < claim(x + across.x, y + across.y)) {
        return;
      }
      const float width = share(x, y) + std::max(share(x - across.x, y - across.y), share(x + across.x, y + across.y));
      if (width >= thinnest * (!has_key() ? 1 : was_kept(x, y) ? 1 - 2 * kHold : 1 + 2 * kHold)) {
        visit(x, y);
      }
    });
  }

  /// Keeps what stands against the background and covers too little of any pixel: a blade, a staff, an antenna.
  void trace_thin_shapes(Step across) {
    const Step reach{across.x * fine_.factor, across.y * fine_.factor};
    const auto is_thin = [&](int x, int y) {
      return sample_at(x - reach.x, y - reach.y).is_clear() && sample_at(x + reach.x, y + reach.y).is_clear();
    };
    const auto was_kept = [&](int x, int y) { return key_.at(x, y).is_surface(); };
    for_each_crest(across, kThinnestShape, is_thin, was_kept, [&](int x, int y) {
      if (grid_(x, y).is_clear() && grid_.at(x - across.x, y - across.y).is_clear() &&
          grid_.at(x + across.x, y + across.y).is_clear()) {
        take_votes(x, y, [](int, int) { return true; });
        grid_(x, y).color = elect(x, y);
      }
    });
  }

  /// One pixel that sticks out of a straight edge, or is missing from it, stays so only if most of its samples agree.
  void level_if_bump(int x, int y) {
    const bool clear = grid_(x, y).is_clear();
    if (clear == (cover(x, y) < 0.5F)) {
      return;
    }
    const auto is_alike = [&](int right, int down) { return grid_.at(x + right, y + down).is_clear() == clear; };
    const bool bump = std::ranges::any_of(kSideSteps, [&](Step base) {
      const Step along{base.y, base.x};
      return is_alike(base.x, base.y) && is_alike(base.x + along.x, base.y + along.y) &&
             is_alike(base.x - along.x, base.y - along.y) && !is_alike(along.x, along.y) &&
             !is_alike(-along.x, -along.y) && !is_alike(-base.x, -base.y);
    });
    if (bump && clear) {
      take_votes(x, y, [](int, int) { return true; });
      grid_(x, y).color = elect(x, y);
    } else if (bump) {
      grid_(x, y) = {};
    }
  }

  /// Keeps what is much lighter (`sign` 1) or darker (-1) than the surface on both sides of it: an eye, a strap.
  void trace_details(Step across, float sign) {
    const Step reach{across.x * fine_.factor, across.y * fine_.factor};
    const auto is_detail = [&](int x, int y) {
      const auto stands_out = [&](const Sample& beside) {
        return !beside.is_clear() && sign * (samples_[index_of(x, y)].oklab.x - beside.oklab.x) > kDetailContrast;
      };
      return stands_out(sample_at(x - reach.x, y - reach.y)) && stands_out(sample_at(x + reach.x, y + reach.y));
    };
    const auto was_kept = [&](int x, int y) {
      const ArtPixel held = key_.at(x, y);
      const auto stands_out = [&](const ArtPixel& beside) {
        return !beside.is_clear() &&
               sign * (palette_.oklab(held.color).x - palette_.oklab(beside.color).x) > kDetailContrast / 2;
      };
      return held.is_surface() && stands_out(key_.at(x - across.x, y - across.y)) &&
             stands_out(key_.at(x + across.x, y + across.y));
    };
    for_each_crest(across, kThinnestDetail, is_detail, was_kept, [&](int x, int y) {
      take_votes(x, y, is_detail);
      const std::int16_t color = elect(x, y);
      const auto shows_it = [&](const ArtPixel& pixel) {
        return !pixel.is_clear() && distance(pixel.color, color) < kDetailContrast / 2;
      };
      ArtPixel& pixel = grid_(x, y);
      if (shows_it(pixel)) {
        pixel.deliberate = true;
      } else if (!pixel.is_clear() && !shows_it(grid_.at(x - across.x, y - across.y)) &&
                 !shows_it(grid_.at(x + across.x, y + across.y))) {
        pixel = {.color = color, .deliberate = true};
      }
    });
  }

  /// A pixel whose colour none of its neighbours has takes the nearest of theirs, unless it stands out as a detail.
  void remove_if_stray(int x, int y) {
    ArtPixel& pixel = grid_(x, y);
    if (pixel.is_clear() || pixel.deliberate) {
      return;
    }
    std::optional<std::int16_t> nearest;
    for (const Step step : kRingSteps) {
      const ArtPixel beside = grid_.at(x + step.x, y + step.y);
      if (!beside.is_clear() && (!nearest || distance(beside.color, pixel.color) < distance(*nearest, pixel.color))) {
        nearest = beside.color;
      }
    }
    if (!nearest) {
      pixel.color = cover(x, y) < 0.5F ? ArtPixel::kClear : pixel.color;
    } else if (distance(*nearest, pixel.color) < kStrayContrast && pixel.color != key_.at(x, y).color) {
      pixel.color = *nearest;
    }
  }

  /// Sets the pixel's depth to the median of its samples', and its sample to the most central one of its own colour.
  void choose_sample(int x, int y) {
    ArtPixel& pixel = grid_(x, y);
    if (pixel.is_clear()) {
      return;
    }
    depths_.clear();
    float least = std::numeric_limits<float>::infinity();
    for_each_sample(x, y, [&](int column, int row) {
      const std::uint32_t index = index_of(column, row);
      const float depth = depths_.emplace_back(fine_.depth_at(index));
      for (const Step step : kSideSteps) {
        const Sample& beside = sample_at(column + step.x, row + step.y);
        pixel.at_depth_step =
            pixel.at_depth_step ||
            (!beside.is_clear() && std::abs(fine_.depth_at(&beside - samples_.data()) - depth) > kSurfaceStep);
      }
      const int right = 2 * (column - x * fine_.factor) + 1 - fine_.factor;
      const int down = 2 * (row - y * fine_.factor) + 1 - fine_.factor;
      const float cost = distance(samples_[index].color, pixel.color) + share_of(right * right + down * down) / 100;
      if (cost < least) {
        least = cost;
        pixel.sample = index;
      }
    });
    std::ranges::sort(depths_);
    const auto quantile = [&](float share) {
      return depths_[static_cast<std::size_t>(share * static_cast<float>(depths_.size()))];
    };
    const ArtPixel held = key_.at(x, y);
    pixel.depth =
        held.is_surface() ? std::clamp(held.depth, quantile(0.5F - kHold), quantile(0.5F + kHold)) : quantile(0.5F);
  }

  const FinePicture& fine_;
  const Palette& palette_;
  float dither_;
  const PixelGrid& key_;
  PixelGrid grid_;
  std::vector<Sample> samples_;
  std::vector<std::uint8_t> covers_;  ///< For each pixel, how many of its samples are not clear.
  std::vector<Vote> votes_;           ///< Of the pixel in hand.
  std::vector<float> depths_;         ///< Likewise.
};

}  // namespace

PixelGrid reduce_samples(const FinePicture& fine, const Palette& palette, float dither, const PixelGrid& key) {
  return Reducer(fine, palette, dither, key).reduce();
}

}  // namespace celrast
