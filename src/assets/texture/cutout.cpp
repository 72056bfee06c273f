// The "pull-push" method of Gortler and others, The Lumigraph (1996): halve the picture until every hole has closed,
// averaging only what is visible, and then fill each level's holes from the level above it.
#include "assets/texture/cutout.h"

#include <algorithm>
#include <array>

namespace celrast {
namespace {

template <class Channel>
void pull_and_push(std::vector<Channel>& rgba, std::size_t width, std::size_t height) {
  const auto is_clear = [&](std::size_t texel) { return rgba[4 * texel + 3] == 0; };
  std::size_t clear = 0;
  for (std::size_t texel = 0; texel < width * height; ++texel) {
    clear += is_clear(texel) ? 1 : 0;
  }
  if (clear == 0 || clear == width * height) {
    return;
  }
  const std::size_t half_width = (width + 1) / 2;
  const std::size_t half_height = (height + 1) / 2;
  std::vector<Channel> half(4 * half_width * half_height);
  for (std::size_t y = 0; y < half_height; ++y) {
    for (std::size_t x = 0; x < half_width; ++x) {
      std::array<std::uint64_t, 4> sum{};
      for (std::size_t corner = 0; corner < 4; ++corner) {
        const Channel* texel =
            &rgba[4 * (std::min(2 * y + corner / 2, height - 1) * width + std::min(2 * x + corner % 2, width - 1))];
        for (std::size_t channel = 0; channel < 3; ++channel) {
          sum[channel] += std::uint64_t{texel[channel]} * texel[3];
        }
        sum[3] += texel[3];
      }
      for (std::size_t channel = 0; sum[3] > 0 && channel < 4; ++channel) {
        // Alpha is rounded up, so that what is visible stays so.
        half[4 * (y * half_width + x) + channel] =
            static_cast<Channel>(channel < 3 ? (sum[channel] + sum[3] / 2) / sum[3] : (sum[3] + 3) / 4);
      }
    }
  }
  pull_and_push(half, half_width, half_height);
  for (std::size_t y = 0; y < height; ++y) {
    for (std::size_t x = 0; x < width; ++x) {
      if (is_clear(y * width + x)) {
        std::copy_n(&half[4 * (y / 2 * half_width + x / 2)], 3, &rgba[4 * (y * width + x)]);
      }
    }
  }
}

/// A bilinear filter reads only a visible texel's direct neighbours, which the blocks of pull_and_push() may have given
/// a colour from farther off. They get the mean of the visible texels round them.
template <class Channel>
void bleed_into_rim(std::vector<Channel>& rgba, int width, int height) {
  const auto at = [&](int x, int y) { return &rgba[4 * (static_cast<std::size_t>(y) * width + x)]; };
  for (int y = 0; y < height; ++y) {
    for (int x = 0; x < width; ++x) {
      if (at(x, y)[3] != 0) {
        continue;
      }
      std::array<std::uint64_t, 4> sum{};
      for (int j = std::max(y - 1, 0); j <= std::min(y + 1, height - 1); ++j) {
        for (int i = std::max(x - 1, 0); i <= std::min(x + 1, width - 1); ++i) {
          const Channel* texel = at(i, j);
          for (std::size_t channel = 0; texel[3] != 0 && channel < 4; ++channel) {
            sum[channel] += std::uint64_t{texel[3]} * (channel < 3 ? texel[channel] : 1);
          }
        }
      }
      for (std::size_t channel = 0; sum[3] > 0 && channel < 3; ++channel) {
        at(x, y)[channel] = static_cast<Channel>((sum[channel] + sum[3] / 2) / sum[3]);
      }
    }
  }
}

}  // namespace

void bleed_into_clear_texels(std::vector<std::uint8_t>& rgba, int width, int height) {
  pull_and_push(rgba, width, height);
  bleed_into_rim(rgba, width, height);
}

void bleed_into_clear_texels(std::vector<std::uint16_t>& rgba, int width, int height) {
  pull_and_push(rgba, width, height);
  bleed_into_rim(rgba, width, height);
}

}  // namespace celrast
