#pragma once

namespace celrast {

/// An instruction set. It changes the speed and never the picture.
enum class Isa { kBest, kSse4, kAvx2, kAvx512, kNeon };

/// What a picture shows. Depth, normals and ids are taken at pixel centres, from the nearest surface, and are not
/// averaged. The others are antialiased.
enum class Pass {
  kColor,
  kDepth,       ///< 16-bit grey, linear along the view axis: 65535 at the near plane, 1 at the far one, 0 for nothing.
  kNormal,      ///< 0.5 N + 0.5 in world space, with normal maps; transparent for nothing.
  kId,          ///< One colour for each object; black for nothing.
  kViewNormal,  ///< As kNormal, in the camera's axes: red is right, green is up and blue is towards the viewer.
  kAlbedo,      ///< The surfaces' own colours, with no light and no lines; transparent for nothing.
  kLines,       ///< Only the outlines and ink, on transparent.
  kShadow,      ///< Black, with the share of the light that shadows take away as alpha.
};

struct RenderOptions {
  Pass pass = Pass::kColor;
  int threads = 0;  ///< 0 uses every core.
  Isa isa = Isa::kBest;
};

}  // namespace celrast
