#include "assets/cache.h"

#include <algorithm>
#include <future>
#include <list>
#include <map>
#include <mutex>
#include <set>
#include <tuple>
#include <variant>

#include "assets/model/shapes.h"
#include "assets/readers.h"
#include "assets/texture/picture.h"
#include "base/file_state.h"
#include "base/files.h"
#include "celrast/error.h"

namespace celrast {
namespace {

namespace fs = std::filesystem;

/// Whether it is read as a model, and its path.
using FileKey = std::pair<bool, std::string>;
using ShapeKey = std::pair<std::string, int>;
/// The key keeps its picture alive, so no other can take its address.
using TextureKey = std::pair<std::shared_ptr<const Picture>, TextureFormat>;
/// Likewise, with whether they are decoded from sRGB.
using CubeKey = std::pair<CubePictures, bool>;
using Key = std::variant<FileKey, ShapeKey, TextureKey, CubeKey>;

FileKey file_key(bool is_model, const fs::path& file) {
  // Links in the folder are followed, but not one to the file: its maps are looked for beside the name given.
  std::error_code ignored;
  const fs::path folder = fs::weakly_canonical(fs::absolute(file, ignored).parent_path(), ignored);
  return {is_model, (folder.empty() ? file : folder / file.filename()).string()};
}

template <class T>
std::size_t bytes_of(const std::vector<T>& values) {
  return values.size() * sizeof(T);
}

std::size_t bytes_of(const Picture& picture) { return bytes_of(picture.rgba8) + bytes_of(picture.rgba16); }

std::size_t bytes_of(const Texture& texture) {
  return bytes_of(texture.texels) + std::size_t{4} * texture.width * texture.height;  // And the key's picture.
}

std::size_t bytes_of(const CubeTexture& cube) { return cube.faces.size() * bytes_of(cube.faces[0]); }

std::size_t bytes_of(const Model& model) {
  std::size_t bytes = bytes_of(model.nodes) + model.encoded_clip_bytes;
  for (const ModelMesh& source : model.meshes) {
    const Mesh& mesh = *source.mesh;
    // The indices count twice for across_edges(), and a deformed mesh is kept in its rest pose too.
    bytes += (bytes_of(mesh.positions) + bytes_of(mesh.normals) + bytes_of(mesh.uvs) + bytes_of(mesh.colors) +
              bytes_of(mesh.tangents) + 2 * bytes_of(mesh.indices)) *
             (source.sources.empty() ? 1 : 2);
    bytes += bytes_of(source.sources) + bytes_of(source.influences);
    for (const MorphTarget& target : source.targets) {
      bytes += bytes_of(target.deltas);
    }
  }
  std::set<const void*> counted;
  for (const ModelMaterial& material : model.materials) {
    for (const auto& [key, map] : material.maps) {
      bytes += counted.insert(map.picture.get()).second ? bytes_of(*map.picture) : 0;
    }
  }
  for (const Clip& clip : model.clips) {
    for (const Channel& channel : clip.loaded_channels()) {
      for (const auto* numbers : {channel.times.get(), channel.values.get()}) {
        bytes += sizeof(Channel) + (counted.insert(numbers).second ? bytes_of(*numbers) : 0);
      }
    }
  }
  return bytes;
}

}  // namespace

struct AssetCache::State {
  struct Entry {
    std::shared_future<std::shared_ptr<const void>> asset;
    std::size_t bytes = 0;  ///< 0 until it has loaded; only then is it in `by_use`.
    std::list<Key>::iterator use;
    std::shared_ptr<const std::vector<FileState>> files;  ///< What it was made from. Null until it has loaded.
  };

  /// Forgets an asset if one of its files has changed. Whoever holds it keeps the old one.
  void forget_if_stale(const Key& key) {
    std::unique_lock lock(mutex);
    auto entry = entries.find(key);
    const auto files = entry == entries.end() ? nullptr : entry->second.files;
    lock.unlock();
    if (files && std::ranges::any_of(*files, &FileState::has_changed)) {
      lock.lock();
      entry = entries.find(key);
      if (entry != entries.end() && entry->second.files == files) {
        total_bytes -= entry->second.bytes;
        by_use.erase(entry->second.use);
        entries.erase(entry);
      }
    }
  }

  /// `name` is for messages. `load(files)` makes the asset, and lists the files that it depends on.
  template <class Load>
  auto get(const Key& key, const std::string& name, const Load& load) {
    std::vector<FileState> files;
    using Asset = const decltype(load(files));
    forget_if_stale(key);
    std::unique_lock lock(mutex);
    const auto [place, is_new] = entries.try_emplace(key);
    Entry& entry = place->second;
    if (!is_new) {
      if (entry.bytes != 0) {
        by_use.splice(by_use.end(), by_use, entry.use);
      }
      const auto asset = entry.asset;
      lock.unlock();
      return std::static_pointer_cast<Asset>(asset.get());
    }
    std::promise<std::shared_ptr<const void>> promise;
    entry.asset = promise.get_future().share();
    lock.unlock();

    std::shared_ptr<Asset> asset;
    try {
      try {
        asset = std::make_shared<Asset>(load(files));
      } catch (const std::bad_alloc&) {
        throw Error(name + ": there is not enough memory to load it");
      }
    } catch (...) {
      promise.set_exception(std::current_exception());
      lock.lock();
      entries.erase(key);
      throw;
    }
    promise.set_value(asset);
    constexpr std::size_t kOverhead = 4096;
    const std::size_t bytes = kOverhead + bytes_of(*asset);
    lock.lock();
    entry.use = by_use.insert(by_use.end(), key);
    entry.bytes = bytes;
    entry.files = std::make_shared<const std::vector<FileState>>(std::move(files));
    total_bytes += bytes;
    forget_oldest();
    return asset;
  }

  /// Forgetting an asset that is still in use would free nothing, and the next picture would load a second copy.
  void forget_oldest() {
    for (auto use = by_use.begin(); total_bytes > max_bytes && use != by_use.end();) {
      const auto entry = entries.find(*use);
      if (entry->second.asset.get().use_count() > 1) {
        ++use;
      } else {
        total_bytes -= entry->second.bytes;
        entries.erase(entry);
        use = by_use.erase(use);
      }
    }
  }

  std::size_t max_bytes = 0;
  std::size_t total_bytes = 0;
  std::mutex mutex;
  std::map<Key, Entry> entries;
  std::list<Key> by_use;  ///< The least recently used first.
};

AssetCache::AssetCache(std::size_t max_bytes) : state_(std::make_unique<State>()) { state_->max_bytes = max_bytes; }

AssetCache::~AssetCache() = default;

std::shared_ptr<const Model> AssetCache::model(const fs::path& file) {
  return state_->get(file_key(true, file), file.string(), [&](std::vector<FileState>& files) {
    files.emplace_back(file);
    Model model = load_model(file);
    files.insert(files.end(), model.looked_for.begin(), model.looked_for.end());
    return model;
  });
}

std::shared_ptr<const Model> AssetCache::shape(std::string_view name, int segments) {
  return state_->get(ShapeKey(name, segments), std::string(name),
                     [&](auto& /*files*/) { return make_shape(name, segments); });
}

std::shared_ptr<const Picture> AssetCache::picture(const fs::path& file) {
  return state_->get(file_key(false, file), file.string(), [&](std::vector<FileState>& files) {
    files.emplace_back(file);
    const std::string bytes = read_file(file);
    try {
      return decode_picture(bytes);
    } catch (const Error& error) {
      throw Error(file.string() + ": " + error.what());
    }
  });
}

std::shared_ptr<const Texture> AssetCache::texture(const std::shared_ptr<const Picture>& picture,
                                                   TextureFormat format) {
  const std::string name = "a texture of " + std::to_string(picture->width) + "x" + std::to_string(picture->height);
  return state_->get(TextureKey(picture, format), name, [&](auto& /*files*/) { return Texture(*picture, format); });
}

std::shared_ptr<const CubeTexture> AssetCache::cube_texture(const CubePictures& pictures, bool decode_srgb) {
  return state_->get(CubeKey(pictures, decode_srgb), "a cube map with a side of " + std::to_string(pictures[0]->width),
                     [&](auto& /*files*/) { return CubeTexture(pictures, decode_srgb); });
}

}  // namespace celrast
