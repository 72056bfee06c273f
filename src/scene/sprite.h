// What a loaded scene holds for sprites, besides its frame.
#pragma once

#include <array>

#include "celrast/image.h"
#include "raster/frame/frame.h"
#include "scene/camera/screen_offset.h"

namespace celrast {

/// An unseen floor that catches shadows.
struct Ground {
  Draw floor;     ///< Its material has no shaders, so only Pass::kShadow can draw it.
  Pixel color{};  ///< Of a shadow that takes away all the light.
};

/// Places and distances in the finished picture.
struct SpriteMarks {
  ScreenOffset pivot;          ///< The ground point.
  ScreenOffset travel;         ///< That of the first moving object's root, over its whole clip.
  ScreenOffset travel_so_far;  ///< The part of that up to this picture.
  double distance = 0;         ///< The length of the whole travel, in world units.
  /// Pixel art: the whole pixels, before any enlarging, by which that root has moved right and down since the start.
  std::array<int, 2> root_steps{};
};

}  // namespace celrast
