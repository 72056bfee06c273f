#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <vector>

#include "base/vector.h"

namespace celrast {

/// A decoded picture file: RGBA with straight alpha, rows from the top. One of the two vectors is empty.
struct Picture {
  int width = 0;
  int height = 0;
  std::vector<std::uint8_t> rgba8;
  std::vector<std::uint16_t> rgba16;
};

enum class Wrap : std::uint8_t { kRepeat, kClamp, kMirror };
enum class Filter : std::uint8_t { kTrilinear, kBilinear, kNearest };

/// What takes the place of Filter::kNearest where a texel is smaller than a pixel, as glTF's minFilter can ask.
enum class Minify : std::uint8_t { kNearest, kBilinear, kTrilinear, kNearestInOneLevel, kNearestInTwoLevels };

/// How a picture becomes a texture.
struct TextureFormat {
  bool decode_srgb = false;  ///< Of RGB; alpha is never decoded.
  Wrap wrap_u = Wrap::kRepeat;
  Wrap wrap_v = Wrap::kRepeat;
  bool bleed_colors = false;  ///< Whether clear texels take the colour of visible neighbours; see cutout.h.
  /// If above 0, the alpha of each mipmap is the share of the picture's texels that have this much, out of
  /// Texture::kFull. The mean alpha would make a cut-out grow or wither as it recedes.
  std::uint16_t coverage_cutoff = 0;
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 takes the implied 0 for a pointer.
  friend auto operator<=>(const TextureFormat&, const TextureFormat&) = default;
};

/// A picture ready for sampling: decoded to 15 bits, with its mipmaps, each level inside a one-texel border that
/// follows the wrap modes. So the two texels of a bilinear row are always one 128-bit load.
struct Texture {
  using Texel = std::array<std::uint16_t, 4>;
  /// A channel's 1. It is a multiple of 255, and a signed 16-bit multiplication can take it.
  static constexpr int kFull = 255 * 128;
  static constexpr int kMaxLevels = 16;

  Texture(const Picture& picture, TextureFormat texture_format);

  int width = 0;  ///< Level n is max(1, width >> n) by max(1, height >> n).
  int height = 0;
  int levels = 0;
  TextureFormat format;
  bool opaque = false;  ///< Whether every alpha is 1.
  /// Texel (x, y) of level n, with y from the bottom and both from -1 to the level's size inclusive, is
  /// texels[level_start[n] + (y + 1) * (level width + 2) + x + 1].
  std::array<std::int32_t, kMaxLevels> level_start{};
  std::vector<Texel> texels;
};

/// Where a map lies on a mesh.
struct MapPlacement {
  Filter filter = Filter::kTrilinear;
  int uv_set = 0;  ///< 0 or 1.
  /// u' = [0] u + [1] v + [2] and v' = [3] u + [4] v + [5].
  std::array<float, 6> transform{1, 0, 0, 0, 1, 0};
  Minify minify = Minify::kNearest;  ///< Only for Filter::kNearest.
};

/// How far a UV animation has moved the texture coordinates, before each map's own placement: `transform`, a scroll, a
/// counter-clockwise turn about (0.5, 0.5), and another scroll. A mask may scale the last three.
struct UvMotion {
  std::array<float, 6> transform{1, 0, 0, 0, 1, 0};  ///< As MapPlacement::transform.
  Float2 scroll_before;
  float turns = 0;
  Float2 scroll_after;
  int mask_channel = 0;  ///< 0 for red, 2 for blue.
};

/// A texture on a material. It may be absent.
struct Map {
  std::shared_ptr<const Texture> texture;
  MapPlacement placement;
  explicit operator bool() const { return texture != nullptr; }
};

}  // namespace celrast
