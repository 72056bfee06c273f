#pragma once

#include <cstddef>
#include <filesystem>
#include <memory>
#include <string_view>

#include "assets/model/model.h"
#include "assets/texture/cube_texture.h"

namespace celrast {

/// Loads each asset once, however many threads ask, and forgets the least recently used beyond a memory bound.
/// Everything throws Error.
class AssetCache {
 public:
  explicit AssetCache(std::size_t max_bytes = std::size_t{1} << 30U);
  ~AssetCache();

  std::shared_ptr<const Model> model(const std::filesystem::path& file);
  /// `segments` is 0 for the shape's default.
  std::shared_ptr<const Model> shape(std::string_view name, int segments);
  std::shared_ptr<const Picture> picture(const std::filesystem::path& file);
  std::shared_ptr<const Texture> texture(const std::shared_ptr<const Picture>& picture, TextureFormat format);
  std::shared_ptr<const CubeTexture> cube_texture(const CubePictures& pictures, bool decode_srgb);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace celrast
