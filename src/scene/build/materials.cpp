#include "scene/build/materials.h"

#include <algorithm>
#include <mutex>

#include "assets/model/model_data.h"
#include "base/limits.h"
#include "base/text.h"
#include "scene/build/fingerprint.h"
#include "scene/build/styles.h"
#include "scene/keys/key_group.h"
#include "scene/syntax/document.h"
#include "shading/registry.h"

namespace celrast {
namespace {

/// did_you_mean(), which explains itself where two names may look alike and differ.
std::string nearest_name(std::string_view name, std::span<const std::string_view> names) {
  const std::string advice = did_you_mean(name, names);
  // In UTF-8, this byte starts the common combining accents.
  const bool combining = name.find('\xCC') != std::string_view::npos || advice.find('\xCC') != std::string::npos;
  return advice + (combining ? " One of the two has an accent as a separate character, so copy the name." : "");
}

Value ramp_stop(double position, std::string color) {
  return {Value::List{{position, {}}, {std::move(color), {}}}, {}};
}

std::shared_ptr<const Material> with_outline_scaled(const std::shared_ptr<const Material>& material, double scale) {
  if (!material || !material->outline) {
    return material;
  }
  auto scaled = std::make_shared<Material>(*material);
  Outline outline = *material->outline;
  const double most = outline.units == Outline::Units::kPixels   ? limits::kOutlineWidth
                      : outline.units == Outline::Units::kHeight ? 1
                                                                 : limits::kMagnitude;
  outline.width = static_cast<float>(std::min(outline.width * scale, most));
  scaled->outline = outline.width > 0 ? std::optional(outline) : std::nullopt;
  return scaled;
}

/// A model's own materials, as earlier scenes made them.
class KeptMaterials {
 public:
  /// Null if it is not here.
  std::shared_ptr<const Material> find(const std::string& key) const {
    const std::scoped_lock lock(mutex_);
    const auto found = materials_.find(key);
    return found == materials_.end() ? nullptr : found->second;
  }

  void offer(const std::string& key, const std::shared_ptr<const Material>& material) const {
    const std::scoped_lock lock(mutex_);
    if (materials_.size() < kMost) {
      materials_.try_emplace(key, material);
    }
  }

 private:
  static constexpr std::size_t kMost = 256;

  // A Memo hands out only constant values.
  mutable std::mutex mutex_;
  mutable std::unordered_map<std::string, std::shared_ptr<const Material>> materials_;
};

}  // namespace

Materials::Materials(const Value* named, const std::optional<std::string>& shading, const Frame& frame,
                     UserShaders& shaders, Sources& sources, Problems& problems)
    : shaders_(shaders),
      sources_(sources),
      problems_(problems),
      space_(frame.color_space),
      shorter_side_(std::min(frame.width, frame.height)) {
  if (shading) {
    shading_ = find_shading(*shading);
    if (!shading_) {
      problems.error({}, "unknown shading model " + quote(*shading) + did_you_mean(*shading, shading_names()));
    }
  }
  if (named == nullptr) {
    return;
  }
  for (const Member& member : std::get<Value::Table>(named->data)) {
    if (!std::holds_alternative<Value::Table>(member.value.data)) {
      problems.error(member.location, "the material " + quote(member.key) +
                                          " must be a table; a material's keys go under [materials.NAME]");
    }
    names_.emplace_back(member.key);
    named_.emplace(member.key, Named{&member});
  }
}

const Value* Materials::table_of(const Value& reference) {
  const Value* table = &reference;
  if (const auto* name = std::get_if<std::string>(&reference.data)) {
    const auto found = named_.find(*name);
    if (found == named_.end()) {
      const std::string advice = names_.empty()     ? "; the scene has no [materials.NAME] tables"
                                 : problems_.full() ? ""
                                                    : nearest_name(*name, names_);
      problems_.error(reference.location, "unknown material " + quote(*name) + advice);
      return nullptr;
    }
    found->second.used = true;
    table = &found->second.member->value;
  }
  return std::holds_alternative<Value::Table>(table->data) ? table : nullptr;
}

std::optional<Value> Materials::matching_styles(const ObjectKeys& object, std::string_view name) {
  std::optional<Value> matched;
  if (object.styles == nullptr) {
    return matched;
  }
  for (const Member& member : std::get<Value::Table>(object.styles->data)) {
    const Value* table = matches_pattern(member.key, name) ? table_of(member.value) : nullptr;
    if (table != nullptr && matched) {
      lay_over(*matched, *table);
    } else if (table != nullptr) {
      matched = *table;
    }
  }
  return matched;
}

std::shared_ptr<const Material> Materials::of_scene(const Value& reference, const Value* style, const Value* matched) {
  const Value* table = table_of(reference);
  const Value* style_table = style == nullptr ? nullptr : table_of(*style);
  if (table == nullptr) {
    return nullptr;
  }
  Fingerprint key;
  key.text("scene");
  for (const Value* layer : {&reference, style, matched}) {
    if (const auto* name = layer == nullptr ? nullptr : std::get_if<std::string>(&layer->data)) {
      key.text("named").text(*name);
    } else if (layer != nullptr) {
      key.value(*layer);
    }
  }
  const auto* given_name = std::get_if<std::string>(&reference.data);
  const std::string own_name = given_name == nullptr ? "" : *given_name;
  const auto [entry, added] = made_.try_emplace(key.bytes());
  if (added && style_table == nullptr && matched == nullptr) {
    entry->second = make(own_name, *table, {}, {});
  } else if (added) {
    Value styled = *table;
    for (const Value* layer : {style_table, matched}) {
      if (layer != nullptr) {
        lay_over(styled, *layer);
      }
    }
    entry->second = make(own_name, styled, {}, {});
  }
  return entry->second;
}

std::shared_ptr<const Material> Materials::of_part(const ObjectKeys& object, const PosedModel& model, std::size_t index,
                                                   bool colored) {
  const ModelMaterial& own = model.materials[index];
  if (const Value* mapped = object.materials == nullptr ? nullptr : object.materials->find(own.name)) {
    return of_scene(*mapped, nullptr);
  }
  const std::optional<Value> styles = matching_styles(object, own.name);
  const Value* matched = styles ? &*styles : nullptr;
  if (object.material != nullptr) {
    return of_scene(*object.material, object.style, matched);
  }
  const Value* style = object.style == nullptr ? nullptr : table_of(*object.style);
  Value both;
  if (style != nullptr && matched != nullptr) {
    both = *style;
    lay_over(both, *matched);
    style = &both;
  } else if (matched != nullptr) {
    style = matched;
  }
  // By content, so that poses of one model share their materials unless an expression changes them.
  Fingerprint key;
  key.text("file").address(object.model.get()).plain(index).value(own.keys);
  key.plain(object.outline_scale).plain(object.auto_style).plain(object.auto_style && colored);
  key.plain(own.uv_motion.value_or(UvMotion()));
  for (const auto& [name, map] : own.maps) {
    key.address(map.picture.get()).plain(map.placement.transform);
  }
  if (style != nullptr) {
    key.value(*style).plain(matched != nullptr && matched->find("alpha_mode") != nullptr);
  }
  const auto [entry, added] = made_.try_emplace(key.bytes());
  if (!added) {
    return entry->second;
  }
  const auto make_own = [&] {
    Value table = object.auto_style ? automatic_style(own, style, matched, colored) : Value();
    merge(table, own.keys);
    if (final_shading(own, style) != text_at(own.keys, "shading", kDefaultShading)) {
      // MToon's is a surface colour that goes with a texture. Anime's is a light, and would wash the model out.
      remove_key(table, "shade_color");
    }
    if (style != nullptr) {
      lay_over(table, *style);
    }
    // A style that names no model may be meant for those of the file's materials that have its keys.
    const bool names_model = style != nullptr && style->find("shading") != nullptr;
    const std::shared_ptr<const Material> material = make(
        own.name, table, own.maps, names_model ? std::span<const ModelMaterial>() : model.materials, own.uv_motion);
    return object.outline_scale != 1 && switched_on(own.keys.find("outline"))
               ? with_outline_scaled(material, object.outline_scale)
               : material;
  };
  // A material with no style depends on nothing but its model, which keeps it for the next picture of a series.
  if (style != nullptr || shading_ || shaders_.restyles() || own.uv_motion) {
    return entry->second = make_own();
  }
  const auto kept = object.model->derived.get("materials", [] { return std::make_shared<KeptMaterials>(); });
  key.plain(space_).plain(shorter_side_);
  entry->second = kept->find(key.bytes());
  if (!entry->second) {
    entry->second = make_own();
    if (!problems_.any_errors() && problems_.warnings().empty()) {
      kept->offer(key.bytes(), entry->second);
    }
  }
  return entry->second;
}

std::string_view Materials::final_shading(const ModelMaterial& own, const Value* style) const {
  if (shading_) {
    return shading_names()[*shading_];
  }
  const std::string_view own_model = text_at(own.keys, "shading", kDefaultShading);
  return style == nullptr ? own_model : text_at(*style, "shading", own_model);
}

Value Materials::automatic_style(const ModelMaterial& own, const Value* style, const Value* matched,
                                 bool colored) const {
  Value table;
  const Value* texture = style == nullptr ? nullptr : style->find("texture");
  if (!colored && !(texture == nullptr ? own.maps.contains("texture") : switched_on(texture))) {
    table.set("color", {std::string("#ffbe7c"), {}});
    if (final_shading(own, style) == kDefaultShading) {
      // With nothing painted on it, a surface shows its form only by a third tone: two lit faces of a cube would merge.
      table.set("ramp", {Value::List{ramp_stop(0, "#e0d2d0"), ramp_stop(0.68, "#ffffff")}, {}});
      table.set("gradient", {0.25, {}});
    }
  }
  // An alpha mode in `styles` counts here. One in `style` must not, since that would change released pictures.
  const std::string_view own_alpha_mode = text_at(own.keys, "alpha_mode", "opaque");
  const std::string_view alpha_mode =
      matched == nullptr ? own_alpha_mode : text_at(*matched, "alpha_mode", own_alpha_mode);
  if (alpha_mode != "blend" && text_at(own.keys, "shading", "") != "mtoon") {
    Value outline;
    outline.set("width", {std::max(1.0, shorter_side_ / 288.0), {}});
    outline.set("color", {std::string("#201418"), {}});
    // The rim of a leaf or a lock of hair is not the rim of the card that it is cut from.
    outline.set("open_edges", {alpha_mode != "mask", {}});
    table.set("outline", std::move(outline));
  }
  return table;
}

std::shared_ptr<const Material> Materials::make(std::string_view name, const Value& table,
                                                const MaterialReader::ModelMaps& maps,
                                                std::span<const ModelMaterial> siblings,
                                                const std::optional<UvMotion>& uv_motion) {
  Keys keys(&table, problems_);
  MaterialReader reader(keys, sources_, space_, maps);
  const std::optional<std::size_t> written = reader.read_shading();
  const std::optional<std::size_t> model = shading_ ? shading_ : written;
  auto material = std::make_shared<Material>(reader.read_common(model.value_or(0)));
  if (const Value* outline_table = reader.outline_table()) {
    Outline outline = read_table(outline_table, problems_, [&](Keys& inner) { return reader.read_outline(inner); });
    if (outline.width > 0) {
      material->outline = std::move(outline);
    }
  }
  if (!model) {
    return nullptr;  // Without the model there is no telling which of the other keys are wrong.
  }
  material->name = name;
  material->shading = shading_names()[*model];
  material->shaders = make_shaders(*model, reader);
  shaders_.read_material(keys, !shading_, *material);
  if (keys.has("shader") && !keys.has("shading") && !shading_) {
    for (const KeyInfo& key : shading_keys()[*model].keys) {
      // One from a scene that this one extends was not meant for the shader.
      if (const Value* given = table.find(key.name);
          given != nullptr && given->location.source == table.find("shader")->location.source) {
        keys.ignore(key.name, "with a shader");
      }
    }
  }
  if (uv_motion) {
    material->uv_motion = uv_motion;
    material->uv_motion_mask = reader.uv_motion_mask();
  }
  material->uv_sets = reader.uv_sets();
  material->nearest_maps = reader.nearest_maps();
  keys.finish([&](const Member& member) { return excuse_or_explain(member, *model, siblings); });
  return material;
}

/// Deals with a key that `model` lacks, if another shading model has it.
bool Materials::excuse_or_explain(const Member& member, std::size_t model, std::span<const ModelMaterial> siblings) {
  std::string owners;
  for (const KeyGroup& other : shading_keys()) {
    if (!other.has(member.key)) {
      continue;
    }
    const auto uses_other = [&](const ModelMaterial& sibling) {
      return text_at(sibling.keys, "shading", kDefaultShading) == other.name;
    };
    if (shading_ || std::ranges::any_of(siblings, uses_other)) {
      return true;
    }
    owners += (owners.empty() ? "" : " or ") + quote(other.name);
  }
  if (owners.empty()) {
    return false;
  }
  std::vector<std::string_view> own_keys;
  for (const KeyInfo& key : shading_keys()[model].keys) {
    own_keys.push_back(key.name);
  }
  problems_.error(member.location, quote(member.key) + " is a key of shading = " + owners + ", not of " +
                                       quote(shading_names()[model]) + did_you_mean(member.key, own_keys));
  return true;
}

void Materials::check_object(const ObjectKeys& object, const PosedModel* model) {
  if (object.material != nullptr) {
    of_scene(*object.material, object.style);
  } else if (object.style != nullptr) {
    // One that names no shading model can only be judged on the file's materials.
    const Value* style = table_of(*object.style);
    if (model == nullptr && style != nullptr && style->find("shading") != nullptr) {
      of_scene(*object.style, nullptr);
    }
  }
  std::vector<std::string_view> own_names;
  for (std::size_t i = 0; model != nullptr && i < model->materials.size(); ++i) {
    if (!model->materials[i].name.empty()) {
      own_names.emplace_back(model->materials[i].name);
    }
  }
  if (object.styles != nullptr && model != nullptr) {
    check_style_patterns(object, *model, own_names);
  }
  if (object.materials == nullptr) {
    return;
  }
  for (const Member& member : std::get<Value::Table>(object.materials->data)) {
    of_scene(member.value, nullptr);
    if (model != nullptr && std::ranges::find(own_names, member.key) == own_names.end()) {
      problems_.error(member.location, "the model has no material " + quote(member.key) +
                                           (problems_.full() ? "" : nearest_name(member.key, own_names)));
    }
  }
}

/// A warning and no error, so that one command can style a folder of models.
void Materials::check_style_patterns(const ObjectKeys& object, const PosedModel& model,
                                     std::span<const std::string_view> names) {
  for (const Member& member : std::get<Value::Table>(object.styles->data)) {
    table_of(member.value);
    const auto matches = [&](const ModelMaterial& material) { return matches_pattern(member.key, material.name); };
    if (std::ranges::none_of(model.materials, matches)) {
      const std::vector<std::filesystem::path>& files = model_info(*object.model).files;
      problems_.warn(member.location, "no material of " + (files.empty() ? "the shape" : files[0].filename().string()) +
                                          " matches " + quote(member.key) + nearest_name(member.key, names));
    }
  }
}

void Materials::check_unused() {
  for (const std::string_view name : names_) {
    const Named& named = named_.at(name);
    if (named.used) {
      continue;
    }
    const Location& where = named.member->location;
    if (where.line == 0) {  // A setting made it, probably through a slip in the name.
      problems_.warn(where, "no object uses the material " + quote(name) +
                                "; a model file's own materials are changed with objects.0.style.KEY");
    }
    of_scene(named.member->value, nullptr);
  }
}

}  // namespace celrast
