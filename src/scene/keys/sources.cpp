#include "scene/keys/sources.h"

#include "assets/model/model_data.h"
#include "celrast/error.h"
#include "image/palette/palette_file.h"
#include "scene/syntax/document.h"

namespace celrast {

template <class Asset, class Load>
std::shared_ptr<const Asset> Sources::once(Loaded<Asset>& loaded, const std::string& key, const Location& where,
                                           const Load& load) {
  const auto [entry, added] = loaded.try_emplace(key);
  if (added) {
    try {
      entry->second = load();
    } catch (const Error& error) {
      problems_.error(where, error.what());
    }
  }
  return entry->second;
}

void Sources::add_file(const std::filesystem::path& file) {
  files_.push_back(file);
  if (watches_) {
    watched_.emplace_back(file);
  }
}

std::shared_ptr<const Model> Sources::model(const Value& path) {
  const std::filesystem::path file = path_of(path);
  return once(models_, file.string(), path.location, [&] {
    if (watches_) {
      watched_.emplace_back(file);
    }
    std::shared_ptr<const Model> model = cache_.model(file);
    if (watches_) {
      watched_.insert(watched_.end(), model->looked_for.begin(), model->looked_for.end());
    }
    const ModelInfo& info = model_info(*model);
    files_.insert(files_.end(), info.files.begin(), info.files.end());
    for (const std::string& warning : info.warnings) {
      problems_.warn({}, warning);
    }
    for (const std::string& missing : info.missing) {
      if (strict_) {
        problems_.error({}, missing);
      } else {
        problems_.warn({}, missing);
      }
    }
    return model;
  });
}

std::shared_ptr<const Picture> Sources::picture(const Value& path) {
  const std::filesystem::path file = path_of(path);
  return once(pictures_, file.string(), path.location, [&] {
    add_file(file);
    return cache_.picture(file);
  });
}

std::shared_ptr<const Palette> Sources::palette(const Value& path) {
  const std::filesystem::path file = path_of(path);
  return once(palettes_, file.string(), path.location, [&] {
    add_file(file);
    return std::make_shared<const Palette>(read_palette(file));
  });
}

std::shared_ptr<const Model> Sources::shape(std::string_view name, int segments, const Location& where) {
  return once(shapes_, std::to_string(segments).append(name), where, [&] { return cache_.shape(name, segments); });
}

}  // namespace celrast
