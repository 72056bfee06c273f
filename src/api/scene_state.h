// What a Scene holds.
#pragma once

#include <memory>

#include "assets/cache.h"
#include "celrast/scene.h"
#include "scene/syntax/document.h"

namespace celrast {

struct Scene::State {
  /// The document, for a caller that is about to change it.
  Document& edit() {
    revision = std::make_shared<char>();
    return document;
  }

  Document document;
  std::shared_ptr<AssetCache> cache = std::make_shared<AssetCache>();
  /// Only its address counts: two scenes that share one have the same document.
  std::shared_ptr<const void> revision = std::make_shared<char>();
};

}  // namespace celrast
