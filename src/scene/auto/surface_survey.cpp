#include "scene/auto/surface_survey.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include "scene/auto/exporters.h"
#include "scene/auto/facet_alpha.h"

namespace celrast {
namespace {

constexpr int kClearAlpha = 16;
constexpr int kSolidAlpha = 240;

bool picture_has_alpha(const Picture& picture) {
  for (std::size_t i = 0; i < texel_count(picture); ++i) {
    if (texel_at(picture, i)[3] < 255) {
      return true;
    }
  }
  return false;
}

/// Whether a texel is on the antialiased rim of a hole: within two texels, alpha goes most of the way from 0 to 1.
bool is_on_rim(const Picture& picture, int x, int y) {
  int least = 255;
  int most = 0;
  for (int j = std::max(y - 2, 0); j <= std::min(y + 2, picture.height - 1); ++j) {
    for (int i = std::max(x - 2, 0); i <= std::min(x + 2, picture.width - 1); ++i) {
      least = std::min<int>(least, texel_at(picture, i, j)[3]);
      most = std::max<int>(most, texel_at(picture, i, j)[3]);
    }
  }
  return least < 64 && most > 160;
}

/// Pixel art is small, and where its neighbouring texels differ they differ by a step. Beyond the size of an icon it
/// also keeps to a palette, which a small photograph does not. The hard rim of a cut-out is no sign, except in the
/// smallest sprites: any shape that was saved without antialiasing has one.
bool looks_like_pixel_art(const Picture& picture) {
  constexpr int kSpriteSide = 32;
  constexpr int kIconSide = 64;
  constexpr int kLargestSide = 256;
  constexpr std::size_t kPalette = 256;
  constexpr int kStep = 10;
  if (std::max(picture.width, picture.height) > kLargestSide) {
    return false;
  }
  const bool is_sprite = std::max(picture.width, picture.height) <= kSpriteSide;
  std::set<Texel8> colors;
  std::size_t steps = 0;
  std::size_t slopes = 0;
  for (int y = 0; y < picture.height; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const Texel8 texel = texel_at(picture, x, y);
      colors.insert(texel[3] == 0 ? Texel8{} : texel);
      for (const Texel8& other : {texel_at(picture, std::max(x - 1, 0), y), texel_at(picture, x, std::max(y - 1, 0))}) {
        const int change = std::max({std::abs(texel[0] - other[0]), std::abs(texel[1] - other[1]),
                                     std::abs(texel[2] - other[2]), std::abs(texel[3] - other[3])});
        const bool counts = is_sprite || (texel[3] > 0 && other[3] > 0);
        (change >= kStep ? steps : slopes) += counts && change > 0 ? 1 : 0;
      }
    }
  }
  const bool is_icon = std::max(picture.width, picture.height) <= kIconSide;
  return is_icon ? 2 * steps > slopes : colors.size() <= kPalette && steps > 2 * slopes;
}

/// Sums over a material's facets.
struct SurfaceAreas {
  double whole = 0;
  double texels = 0;
  double clear = 0;
  double translucent = 0;
  bool vertex_alpha = false;

  void add(const Facet& facet, const AlphaKeys& keys) {
    whole += facet.area;
    const Mesh& mesh = *facet.instance->mesh;
    for (std::size_t corner = 0; !mesh.colors.empty() && corner < 3; ++corner) {
      vertex_alpha = vertex_alpha || mesh.colors[mesh.indices[facet.first_corner + corner]].w < 1;
    }
    if (keys.texture == nullptr) {
      return;
    }
    const TexelSamples samples(facet, *keys.texture);
    texels += samples.texels();
    for (int i = 0; (keys.blended || keys.masked) && i < samples.count(); ++i) {
      const auto [x, y] = samples.at(i);
      const int alpha = texel_at(*keys.texture->picture, x, y)[3];
      if (alpha < kClearAlpha) {
        clear += facet.area / samples.count();
      } else if (alpha < kSolidAlpha) {
        (is_on_rim(*keys.texture->picture, x, y) ? clear : translucent) += facet.area / samples.count();
      }
    }
  }
};

}  // namespace

std::vector<SurfaceSurvey> survey_surfaces(const PosedModel& model, const ModelInfo& info) {
  constexpr std::size_t kMostFacets = 100'000;
  constexpr double kTranslucentShare = 0.01;
  constexpr double kMostTexelsAcross = 600;  // Of the model; finer ones would shimmer without mipmaps.
  const std::vector<AlphaKeys> keys(model.materials.begin(), model.materials.end());
  std::vector<SurfaceAreas> areas(keys.size());
  for_each_facet(model, kMostFacets,
                 [&](const Facet& facet) { areas[facet.material].add(facet, keys[facet.material]); });
  const Box bounds = rough_bounds(model);
  const double diagonal = length(bounds.high - bounds.low);
  const bool blocky = exported_by(info, {"blockbench", "magicavoxel", "mineways", "goxel", "crocotile", "qubicle"});

  std::map<const Picture*, std::pair<bool, bool>> pictures;  // Whether each has alpha, and is pixel art.
  std::vector<SurfaceSurvey> surveys(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const SurfaceAreas& area = areas[i];
    SurfaceSurvey& survey = surveys[i];
    survey.name = model.materials[i].name;
    survey.keys = model.materials[i].keys;
    survey.textured = keys[i].texture != nullptr;
    survey.used = area.whole > 0;
    survey.translucent =
        keys[i].opacity < 0.99 || area.vertex_alpha || area.translucent > kTranslucentShare * (area.whole - area.clear);
    survey.has_holes = area.clear > 0;
    if (survey.used && keys[i].texture != nullptr) {
      const Picture& picture = *keys[i].texture->picture;
      const auto [known, is_new] = pictures.try_emplace(&picture);
      if (is_new) {
        known->second = {picture_has_alpha(picture), blocky || looks_like_pixel_art(picture)};
      }
      survey.has_alpha = known->second.first;
      survey.nearest = keys[i].texture->placement.filter == Filter::kNearest;
      survey.pixel_art = survey.nearest ||
                         (known->second.second && diagonal * std::sqrt(area.texels / area.whole) < kMostTexelsAcross);
    }
  }
  return surveys;
}

}  // namespace celrast
