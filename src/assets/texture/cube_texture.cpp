#include "assets/texture/cube_texture.h"

#include <algorithm>

#include "base/assert.h"

namespace celrast {
namespace {

struct FaceAxes {
  Double3 right;
  Double3 up;
  Double3 out;
};

constexpr std::array<FaceAxes, 6> kFaceAxes{{{{0, 0, -1}, {0, 1, 0}, {1, 0, 0}},
                                             {{0, 0, 1}, {0, 1, 0}, {-1, 0, 0}},
                                             {{1, 0, 0}, {0, 0, -1}, {0, 1, 0}},
                                             {{1, 0, 0}, {0, 0, 1}, {0, -1, 0}},
                                             {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
                                             {{-1, 0, 0}, {0, 1, 0}, {0, 0, -1}}}};

/// One mip level of all six faces.
class CubeLevel {
 public:
  CubeLevel(std::vector<Texture>& faces, int level) : faces_(faces), level_(level), side_(faces[0].width >> level) {}

  void fill_border(std::size_t face) {
    for (const int outside : {-1, side_}) {
      for (int along = 0; along < side_; ++along) {
        texel(face, outside, along) = across_edge(face, outside, along);
        texel(face, along, outside) = across_edge(face, along, outside);
      }
    }
    // Only three texels meet at a corner of the cube. Their mean stands in for the fourth.
    for (const int y : {-1, side_}) {
      for (const int x : {-1, side_}) {
        const int inner_x = std::clamp(x, 0, side_ - 1);
        const int inner_y = std::clamp(y, 0, side_ - 1);
        for (std::size_t c = 0; c < 4; ++c) {
          const int sum = texel(face, inner_x, inner_y)[c] + texel(face, x, inner_y)[c] + texel(face, inner_x, y)[c];
          texel(face, x, y)[c] = static_cast<std::uint16_t>((sum + 1) / 3);
        }
      }
    }
  }

 private:
  Texture::Texel& texel(std::size_t face, int x, int y) {
    return faces_[face].texels[faces_[face].level_start[level_] + (y + 1) * (side_ + 2) + x + 1];
  }

  /// The texel that one of a face's border lands on, when the border is folded down over the edge of the cube.
  Texture::Texel across_edge(std::size_t face, int x, int y) {
    // In half texels from the middle of the cube, so that every coordinate is whole.
    const auto folded = [&](int index) {
      return static_cast<double>(std::clamp(2 * index + 1 - side_, -side_, side_));
    };
    const FaceAxes& own = kFaceAxes[face];
    const Double3 point = own.right * folded(x) + own.up * folded(y) + own.out * (side_ - 1.0);
    const auto* next = std::ranges::find(kFaceAxes, side_, [&](const FaceAxes& axes) { return dot(point, axes.out); });
    CELRAST_ASSERT(next != kFaceAxes.end());
    const auto index_along = [&](const Double3& axis) { return (static_cast<int>(dot(point, axis)) + side_ - 1) / 2; };
    return texel(next - kFaceAxes.begin(), index_along(next->right), index_along(next->up));
  }

  std::vector<Texture>& faces_;
  int level_;
  int side_;
};

}  // namespace

CubeTexture::CubeTexture(const CubePictures& pictures, bool decode_srgb) {
  for (const std::shared_ptr<const Picture>& picture : pictures) {
    CELRAST_ASSERT(picture->width == pictures[0]->width && picture->height == pictures[0]->width);
    faces.emplace_back(*picture, TextureFormat{decode_srgb, Wrap::kClamp, Wrap::kClamp});
  }
  for (int level = 0; level < faces[0].levels; ++level) {
    for (std::size_t face = 0; face < faces.size(); ++face) {
      CubeLevel(faces, level).fill_border(face);
    }
  }
}

}  // namespace celrast
