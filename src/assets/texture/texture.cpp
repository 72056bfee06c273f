#include "assets/texture/texture.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "assets/texture/cutout.h"
#include "base/parallel.h"
#include "base/portable_math.h"

namespace celrast {
namespace {

using Texel = Texture::Texel;

/// What each value from 0 to `full` becomes, out of Texture::kFull.
std::vector<std::uint16_t> decoding_table(int full, bool srgb) {
  std::vector<std::uint16_t> table;
  for (int value = 0; value <= full; ++value) {
    const double share = static_cast<double>(value) / full;
    table.push_back(
        static_cast<std::uint16_t>(std::floor((srgb ? portable::srgb_decode(share) : share) * Texture::kFull + 0.5)));
  }
  return table;
}

struct Level {
  Texel* start;
  int width;
  int height;

  /// Columns and rows run from -1.
  Texel* row(int y) const { return start + std::ptrdiff_t{y + 1} * (width + 2) + 1; }

  template <class Fill>
  void fill_rows(const Fill& fill) const {
    const int band = std::max(1, (1 << 15) / width);
    for_each_index((height + band - 1) / band, [&](std::size_t index) {
      const int first = static_cast<int>(index) * band;
      for (int y = first; y < std::min(height, first + band); ++y) {
        fill(y, row(y));
      }
    });
  }

  /// One texel past the edge, mirroring and clamping agree.
  void fill_border(const TextureFormat& format) const {
    const bool repeat_u = format.wrap_u == Wrap::kRepeat;
    const bool repeat_v = format.wrap_v == Wrap::kRepeat;
    for (int y = 0; y < height; ++y) {
      row(y)[-1] = row(y)[repeat_u ? width - 1 : 0];
      row(y)[width] = row(y)[repeat_u ? 0 : width - 1];
    }
    std::copy_n(row(repeat_v ? height - 1 : 0) - 1, width + 2, row(-1) - 1);
    std::copy_n(row(repeat_v ? 0 : height - 1) - 1, width + 2, row(height) - 1);
  }
};

template <class Channel>
void decode(const std::vector<Channel>& rgba, bool srgb, const Level& level) {
  constexpr int kFull = (1 << (8 * sizeof(Channel))) - 1;
  const std::vector<std::uint16_t> table = decoding_table(kFull, srgb);
  const std::vector<std::uint16_t> alphas = decoding_table(kFull, false);
  level.fill_rows([&](int y, Texel* row) {
    const Channel* in = &rgba[std::size_t{4} * level.width * (level.height - 1 - y)];
    for (int x = 0; x < level.width; ++x, in += 4) {
      row[x] = {table[in[0]], table[in[1]], table[in[2]], alphas[in[3]]};
    }
  });
}

void halve_even(const Level& from, const Level& to) {
  to.fill_rows([&](int y, Texel* row) {
    const Texel* low = from.row(2 * y);
    const Texel* high = from.row(2 * y + 1);
    for (int x = 0; x < to.width; ++x, low += 2, high += 2) {
      Texel mean;
      for (std::size_t c = 0; c < mean.size(); ++c) {
        mean[c] = static_cast<std::uint16_t>((low[0][c] + low[1][c] + high[0][c] + high[1][c] + 2) / 4);
      }
      row[x] = mean;
    }
  });
}

/// How much of texels 2i, 2i + 1 and 2i + 2 lies under texel i of the next level; together, `size`.
/// An odd size needs all three, or the picture would drift towards one corner from level to level.
std::array<std::uint64_t, 3> coverage(std::uint64_t size, std::uint64_t i) {
  if (size == 1) {
    return {1, 0, 0};
  }
  const std::uint64_t half = size / 2;
  return size % 2 == 0 ? std::array<std::uint64_t, 3>{half, half, 0} : std::array{half - i, half, i + 1};
}

void halve_odd(const Level& from, const Level& to) {
  const double scale = 1 / (static_cast<double>(from.width) * from.height);
  to.fill_rows([&](int y, Texel* row) {
    const auto rows = coverage(from.height, y);
    for (int x = 0; x < to.width; ++x) {
      const auto columns = coverage(from.width, x);
      std::array<std::uint64_t, 4> sum{};
      for (int j = 0; j < 3 && rows[j] != 0; ++j) {
        for (int i = 0; i < 3 && columns[i] != 0; ++i) {
          for (std::size_t c = 0; c < sum.size(); ++c) {
            sum[c] += rows[j] * columns[i] * from.row(2 * y + j)[2 * x + i][c];
          }
        }
      }
      for (std::size_t c = 0; c < sum.size(); ++c) {
        row[x][c] = static_cast<std::uint16_t>(std::floor(static_cast<double>(sum[c]) * scale + 0.5));
      }
    }
  });
}

}  // namespace

Texture::Texture(const Picture& picture, TextureFormat texture_format)
    : width(picture.width),
      height(picture.height),
      levels(static_cast<int>(std::bit_width(static_cast<unsigned>(std::max(width, height))))),
      format(texture_format) {
  std::int32_t total = 0;
  for (int n = 0; n < levels; ++n) {
    level_start[n] = total;
    total += (std::max(1, width >> n) + 2) * (std::max(1, height >> n) + 2);
  }
  texels = large_vector<Texel>(total);
  const auto level = [&](int n) {
    return Level{&texels[level_start[n]], std::max(1, width >> n), std::max(1, height >> n)};
  };
  Picture bled;
  if (format.bleed_colors) {
    bled = picture;
    bled.rgba16.empty() ? bleed_into_clear_texels(bled.rgba8, width, height)
                        : bleed_into_clear_texels(bled.rgba16, width, height);
  }
  const Picture& source = format.bleed_colors ? bled : picture;
  const auto decode_first_level = [&] {
    if (source.rgba16.empty()) {
      decode(source.rgba8, format.decode_srgb, level(0));
    } else {
      decode(source.rgba16, format.decode_srgb, level(0));
    }
    level(0).fill_border(format);
  };
  decode_first_level();
  opaque = std::all_of(texels.begin(), texels.begin() + std::ptrdiff_t{width + 2} * (height + 2),
                       [](const Texel& texel) { return texel[3] == kFull; });
  for (std::int32_t i = 0; format.coverage_cutoff > 0 && levels > 1 && i < level_start[1]; ++i) {
    texels[i][3] = texels[i][3] >= format.coverage_cutoff ? kFull : 0;
  }
  for (int n = 1; n < levels; ++n) {
    const Level from = level(n - 1);
    (from.width % 2 == 0 && from.height % 2 == 0 ? halve_even : halve_odd)(from, level(n));
    level(n).fill_border(format);
  }
  if (format.coverage_cutoff > 0) {
    decode_first_level();  // Its own soft alpha gives smoother contours when it is magnified.
  }
}

}  // namespace celrast
