#include "assets/formats/fbx/textures.h"

#include <algorithm>

#include "assets/formats/common/lookup.h"
#include "assets/formats/fbx/syntax/arrays.h"
#include "assets/model/assemble.h"
#include "base/limits.h"
#include "base/portable_math.h"
#include "base/text.h"

namespace celrast::fbx {
namespace {

/// The relative name first, and then the path on the author's machine.
std::vector<std::string_view> file_names(const Object& object) {
  std::vector<std::string_view> names;
  for (const std::string_view record : {"RelativeFilename", "FileName", "Filename"}) {
    names.push_back((*object.record)[record].text());
  }
  // The bitmap nodes of 3ds Max keep theirs in a property.
  for (const Record& property : (*object.record)["Properties70"]) {
    if (property.text().ends_with("|Filename") || property.text().ends_with("|filename")) {
      names.push_back(property.text(Object::kValue));
    }
  }
  std::erase_if(names, [](std::string_view name) { return name.empty() || name == "."; });
  return names;
}

bool has_content(const Object& clip) { return !(*clip.record)["Content"].text().empty(); }

std::array<float, 6> uv_transform_of(const Object& texture) {
  const Double3 move = texture.vector("Translation", {});
  const Double3 scale = texture.vector("Scaling", {1, 1, 1});
  const double degrees = std::fmod(texture.vector("Rotation", {}).z, 360);
  const double sine = portable::sin_degrees(degrees);
  const double cosine = portable::cos_degrees(degrees);
  const auto limited = [](double value) { return static_cast<float>(std::clamp(value, -1e9, 1e9)); };
  std::array transform{limited(cosine * scale.x), limited(-sine * scale.y),  limited(move.x),
                       limited(sine * scale.x),   limited(cosine * scale.y), limited(move.y)};
  if (texture.integer("UVSwap", 0) != 0) {
    std::swap(transform[0], transform[1]);
    std::swap(transform[3], transform[4]);
  }
  return transform;
}

}  // namespace

Textures::Textures(Model& model, const Document& document) : model_(model), document_(document), pictures_(model) {
  for (const Object& object : document.objects()) {
    if (object.kind() == "Video" && has_content(object)) {
      for (const std::string_view name : file_names(object)) {
        embedded_.try_emplace(name, &object);
      }
    }
  }
}

std::optional<TextureUse> Textures::read(const Object& source) {
  const Object* texture = first_with_file(source, 1);
  if (texture == nullptr) {
    warn(model_, "the texture " + quote(source.name()) + " is not a picture, and is not drawn; bake it to one");
    return std::nullopt;
  }
  if (source.kind() == "LayeredTexture" && source.children_of("Texture").size() > 1) {
    warn(model_, "only the bottom layer of the texture " + quote(source.name()) + " is drawn");
  }
  const auto wrap = [&](std::string_view mode) {
    return texture->integer(mode, 0) == 1 ? Wrap::kClamp : Wrap::kRepeat;
  };
  const std::string_view uv_set = texture->text("UVSet");
  return TextureUse{
      {picture_of(*texture), wrap("WrapModeU"), wrap("WrapModeV"), {.transform = uv_transform_of(*texture)}},
      uv_set == "default" ? "" : uv_set};
}

const Object* Textures::first_with_file(const Object& source, int depth) {
  const auto [known, is_new] = searched_.try_emplace(&source);
  if (!is_new && !known->second) {
    document_.fail(source, "is connected to itself, in a cycle");
  }
  if (depth > limits::kNesting) {
    document_.fail(source, "nests deeper than the limit of " + std::to_string(limits::kNesting));
  }
  if (is_new) {
    const bool has_file =
        !file_names(source).empty() || std::ranges::any_of(source.children_of("Video"), [](auto* clip) {
          return has_content(*clip) || !file_names(*clip).empty();
        });
    const Object* found = has_file ? &source : nullptr;
    for (const Link& link : source.children) {
      if (found == nullptr && link.object->kind().ends_with("Texture")) {
        found = first_with_file(*link.object, depth + 1);
      }
    }
    known->second = found;
  }
  return known->second.value_or(nullptr);
}

std::shared_ptr<const Picture> Textures::picture_of(const Object& texture) {
  std::vector<std::string_view> names = file_names(texture);
  const Object* holder = nullptr;
  for (const Object* clip : texture.children_of("Video")) {
    holder = has_content(*clip) ? clip : holder;
    std::ranges::copy(file_names(*clip), std::back_inserter(names));
  }
  for (const std::string_view name : names) {
    holder = holder == nullptr && embedded_.contains(name) ? embedded_[name] : holder;
  }
  if (holder != nullptr) {
    const auto [known, is_new] = embedded_pictures_.try_emplace(holder);
    if (is_new) {
      known->second = pictures_.add_bytes("the embedded texture " + quote(names.empty() ? holder->name() : names[0]),
                                          read_content(document_.tree(), (*holder->record)["Content"]));
    }
    return known->second;
  }
  // Autodesk's programs unpack the textures of "hero.fbx" into "hero.fbm".
  const std::filesystem::path file = model_.info.files[0];
  const std::array folders{file.parent_path(), std::filesystem::path(file).replace_extension(".fbm")};
  const auto found =
      std::ranges::find_if(names, [&](auto name) { return find_file(model_, name, folders).has_value(); });
  return pictures_.add_file(found != names.end() ? *found : names.front(), folders);
}

}  // namespace celrast::fbx
