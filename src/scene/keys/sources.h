// The files that one scene reads.
#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "assets/cache.h"
#include "base/file_state.h"
#include "scene/syntax/problems.h"

namespace celrast {

class Palette;

/// Asks the cache once for each file, and lists what was read. A file that fails is recorded as a problem at the first
/// place that names it, and gives null.
class Sources {
 public:
  /// With `strict`, a file that a model names and lacks is an error. With `watches`, watched() is filled.
  Sources(AssetCache& cache, Problems& problems, bool strict, bool watches = false)
      : cache_(cache), problems_(problems), strict_(strict), watches_(watches) {}

  /// `path` is a text value.
  std::shared_ptr<const Model> model(const Value& path);
  std::shared_ptr<const Picture> picture(const Value& path);
  std::shared_ptr<const Palette> palette(const Value& path);
  std::shared_ptr<const Model> shape(std::string_view name, int segments, const Location& where);

  std::shared_ptr<const Texture> texture(const std::shared_ptr<const Picture>& picture, TextureFormat format) {
    return cache_.texture(picture, format);
  }
  std::shared_ptr<const CubeTexture> cube_texture(const CubePictures& pictures, bool decode_srgb) {
    return cache_.cube_texture(pictures, decode_srgb);
  }

  /// Lists a file that the caller reads itself.
  void add_file(const std::filesystem::path& file);
  const std::vector<std::filesystem::path>& files() const { return files_; }
  const std::vector<FileState>& watched() const { return watched_; }

 private:
  template <class Asset>
  using Loaded = std::map<std::string, std::shared_ptr<const Asset>>;

  template <class Asset, class Load>
  std::shared_ptr<const Asset> once(Loaded<Asset>& loaded, const std::string& key, const Location& where,
                                    const Load& load);

  AssetCache& cache_;
  Problems& problems_;
  bool strict_;
  bool watches_;
  Loaded<Model> models_;
  Loaded<Model> shapes_;
  Loaded<Picture> pictures_;
  Loaded<Palette> palettes_;
  std::vector<std::filesystem::path> files_;
  std::vector<FileState> watched_;
};

}  // namespace celrast
