// MTL and FBX leave unsaid what a picture holds, so that is read from the picture.
#pragma once

#include <map>
#include <memory>
#include <utility>

#include "assets/model/model.h"

namespace celrast {

/// Exporters write normal maps under `bump`, which was meant for heights.
bool looks_like_normal_map(const Picture& picture);

enum class Coverage { kFull, kCutOut, kGraded };

/// Remembers its answers, because many materials share a picture.
class MapReader {
 public:
  using PicturePointer = std::shared_ptr<const Picture>;

  /// What a picture's alpha is like.
  Coverage coverage(const PicturePointer& picture);

  /// `color` (white if null) with the alpha of `opacity` or, if that is opaque, with its brightness as alpha.
  PicturePointer with_opacity(const PicturePointer& color, const PicturePointer& opacity);

  /// Moves a material's map named "opacity", if it has one, into the alpha of its texture. Then sets its alpha_mode to
  /// suit that alpha and `opacity`, which is the alpha of its colour.
  void settle_alpha(ModelMaterial& material, double opacity);

 private:
  std::map<PicturePointer, Coverage> coverages_;
  std::map<std::pair<PicturePointer, PicturePointer>, PicturePointer> merged_;
};

}  // namespace celrast
