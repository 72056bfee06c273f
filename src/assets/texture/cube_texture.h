// A seamless cube map, as in OpenGL 4.6, section 8.14.1: a lookup near the edge of a face is filtered with the texels
// of the next face. Each level of a Texture already has a border of one texel, so only that border needs to change.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "assets/texture/texture.h"

namespace celrast {

/// For +X, -X, +Y, -Y, +Z and -Z, each the way up that OpenGL has it.
using CubePictures = std::array<std::shared_ptr<const Picture>, 6>;

struct CubeTexture {
  /// The pictures are squares of one size.
  CubeTexture(const CubePictures& pictures, bool decode_srgb);

  std::vector<Texture> faces;
};

}  // namespace celrast
