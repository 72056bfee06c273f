#pragma once

#include <deque>
#include <filesystem>
#include <map>
#include <span>
#include <string>

#include "assets/model/model_data.h"

namespace celrast {

/// The pictures of one model. All are measured before any is decoded, and then decoded side by side. One that is
/// missing or damaged is noted in ModelInfo::missing and left out; one beyond the limits is an Error.
class ModelPictures {
 public:
  explicit ModelPictures(Model& model) : model_(model) {}

  /// Each returns a picture that stays empty until decode(), or null.
  std::shared_ptr<const Picture> add_file(std::string_view written, std::span<const std::filesystem::path> folders);
  /// `name` is for messages.
  std::shared_ptr<const Picture> add_bytes(const std::string& name, std::string bytes);

  /// Fills the pictures, and takes the maps of those that fail out of the model's materials.
  void decode();

 private:
  struct Pending {
    std::string name;
    std::string bytes;
    std::shared_ptr<Picture> picture;
    std::string failure;
  };

  Model& model_;
  std::deque<Pending> pending_;
  std::map<std::filesystem::path, std::shared_ptr<const Picture>> files_;
  std::uint64_t pixels_ = 0;
};

}  // namespace celrast
