#include "assets/formats/common/model_pictures.h"

#include <utility>

#include "assets/formats/common/lookup.h"
#include "assets/model/assemble.h"
#include "assets/texture/picture.h"
#include "base/files.h"
#include "base/limits.h"
#include "base/parallel.h"
#include "base/text.h"

namespace celrast {

std::shared_ptr<const Picture> ModelPictures::add_file(std::string_view written,
                                                       std::span<const std::filesystem::path> folders) {
  const std::optional<std::filesystem::path> file = find_file(model_, written, folders);
  if (!file) {
    report_missing(model_, not_found("texture", written));
    return nullptr;
  }
  const auto [known, is_new] = files_.try_emplace(file->lexically_normal());
  if (is_new) {
    model_.info.files.push_back(*file);
    std::string bytes;
    try {
      bytes = read_file(*file);
    } catch (const Error& error) {
      report_missing(model_, error.what());
      return nullptr;
    }
    known->second = add_bytes("the texture " + quote(written), std::move(bytes));
  }
  return known->second;
}

std::shared_ptr<const Picture> ModelPictures::add_bytes(const std::string& name, std::string bytes) {
  try {
    pixels_ += picture_pixels(bytes);
  } catch (const PictureTooLarge& error) {
    throw Error(file_name(model_) + ": " + name + ": " + error.what());
  } catch (const Error& error) {
    report_missing(model_, name + ": " + error.what());
    return nullptr;
  }
  check_limit(model_, pixels_, limits::kModelPixels, "pixels in its textures");
  pending_.push_back({name, std::move(bytes), std::make_shared<Picture>()});
  return pending_.back().picture;
}

void ModelPictures::decode() {
  for_each_index(pending_.size(), [&](std::size_t i) {
    try {
      *pending_[i].picture = decode_picture(std::exchange(pending_[i].bytes, {}));
    } catch (const Error& error) {
      pending_[i].failure = error.what();
    }
  });
  for (const Pending& entry : pending_) {
    if (!entry.failure.empty()) {
      report_missing(model_, entry.name + ": " + entry.failure);
    }
  }
  pending_.clear();
  for (ModelMaterial& material : model_.materials) {
    std::erase_if(material.maps, [](const auto& map) { return !map.second.picture || map.second.picture->width == 0; });
  }
}

}  // namespace celrast
