#include "assets/formats/gltf/expressions.h"

#include <algorithm>

#include "assets/formats/gltf/mtoon.h"
#include "base/portable_math.h"
#include "base/text.h"

namespace celrast::gltf {
namespace {

/// The presets that VRM 1.0 renamed. Either name works on either version.
constexpr auto kRenamedPresets =
    std::to_array<std::pair<std::string_view, std::string_view>>({{"joy", "happy"},
                                                                  {"sorrow", "sad"},
                                                                  {"fun", "relaxed"},
                                                                  {"a", "aa"},
                                                                  {"i", "ih"},
                                                                  {"u", "ou"},
                                                                  {"e", "ee"},
                                                                  {"o", "oh"},
                                                                  {"blink_l", "blinkLeft"},
                                                                  {"blink_r", "blinkRight"}});

std::vector<std::string> preset_names(const std::string& preset) {
  for (const auto& [legacy, current] : kRenamedPresets) {
    if (preset == legacy || preset == current) {
      return {std::string(legacy), std::string(current)};
    }
  }
  return preset.empty() || preset == "unknown" ? std::vector<std::string>() : std::vector{preset};
}

Expression::Group group_of_preset(const std::string& preset) {
  const std::vector<std::string> names = preset_names(preset);
  const std::string name = names.empty() ? "" : lower_case(names.back());
  if (name == "aa" || name == "ih" || name == "ou" || name == "ee" || name == "oh") {
    return Expression::kMouth;
  }
  return name.starts_with("blink")  ? Expression::kBlink
         : name.starts_with("look") ? Expression::kGaze
                                    : Expression::kOther;
}

Expression::Override read_override(const Field& field) {
  const std::string mode = field.text();
  return mode == "block"   ? Expression::Override::kBlock
         : mode == "blend" ? Expression::Override::kBlend
                           : Expression::Override::kNone;
}

void bind_morph(const Model& model, std::size_t node, int target, double weight, Expression& expression) {
  if (is_in(target, model.nodes[node].rest.weights)) {
    expression.morphs.push_back({node, static_cast<std::size_t>(target), weight});
  }
}

Expression read_current(const Model& model, const Field& source, std::span<const std::size_t> places) {
  Expression expression{.binary = source["isBinary"].flag(),
                        .is_vrm = true,
                        .overrides = {read_override(source["overrideMouth"]), read_override(source["overrideBlink"]),
                                      read_override(source["overrideLookAt"])}};
  for (const Field& bind : source["morphTargetBinds"].items()) {
    if (is_in(bind["node"].integer(), places)) {
      bind_morph(model, places[bind["node"].integer()], bind["index"].integer(), bind["weight"].number(1), expression);
    }
  }
  for (const Field& bind : source["materialColorBinds"].items()) {
    if (const int material = bind["material"].integer(); is_in(material, model.materials)) {
      expression.colors.push_back({static_cast<std::size_t>(material), std::string(color_key(bind["type"].text())),
                                   bind["targetValue"].numbers<4>({0, 0, 0, 1})});
    }
  }
  for (const Field& bind : source["textureTransformBinds"].items()) {
    if (const int material = bind["material"].integer(); is_in(material, model.materials)) {
      expression.uv_transforms.push_back({static_cast<std::size_t>(material), uv_transform(bind)});
    }
  }
  return expression;
}

void bind_legacy_material(std::size_t material, const Field& bind, Expression& expression) {
  const std::string property = bind["propertyName"].text();
  const auto [x, y, z, w] = bind["targetValue"].numbers<4>({1, 1, 0, 0});
  if (property.starts_with("_MainTex_ST")) {
    // The endings _S and _T ask for one axis alone.
    const bool along_u = !property.ends_with("_T");
    const bool along_v = !property.ends_with("_S");
    expression.uv_transforms.push_back(
        {material, unity_transform(along_u ? z : 0, along_v ? w : 0, along_u ? x : 1, along_v ? y : 1)});
  } else {
    expression.colors.push_back({material,
                                 std::string(color_key(property)),
                                 {portable::srgb_decode(x), portable::srgb_decode(y), portable::srgb_decode(z), w}});
  }
}

Expression read_legacy(const Model& model, const Field& source) {
  Expression expression{source["name"].text(), preset_names(source["presetName"].text()), source["isBinary"].flag()};
  expression.is_vrm = true;
  expression.group = group_of_preset(source["presetName"].text());
  if (expression.name.empty()) {
    expression.name = source["presetName"].text();
  }
  for (const Field& bind : source["binds"].items()) {
    const auto mesh = static_cast<std::size_t>(bind["mesh"].integer());
    for (std::size_t node = 0; node < model.nodes.size(); ++node) {
      if (model.nodes[node].mesh == mesh) {
        bind_morph(model, node, bind["index"].integer(), bind["weight"].number(100) / 100, expression);
      }
    }
  }
  for (const Field& bind : source["materialValues"].items()) {
    const std::string name = bind["materialName"].text();
    for (std::size_t material = 0; material < model.materials.size(); ++material) {
      if (model.materials[material].name == name) {
        bind_legacy_material(material, bind, expression);
      }
    }
  }
  return expression;
}

/// Those without names go by their numbers.
void add_morph_targets(Model& model, const spec::File& gltf) {
  const std::size_t first = model.expressions.size();
  std::map<std::string, std::size_t> places;
  for (std::size_t i = 0; i < first; ++i) {
    places.try_emplace(model.expressions[i].name, i);
    for (const std::string& alias : model.expressions[i].aliases) {
      places.try_emplace(alias, i);
    }
  }
  for (std::size_t node = 0; node < model.nodes.size(); ++node) {
    const std::optional<std::size_t> mesh = model.nodes[node].mesh;
    const auto names = mesh ? std::span(gltf.meshes[*mesh].target_names) : std::span<const std::string>();
    for (std::size_t target = 0; target < model.nodes[node].rest.weights.size(); ++target) {
      const std::string name = target < names.size() ? names[target] : "";
      const auto [place, is_new] =
          places.try_emplace(name.empty() ? std::to_string(target) : name, model.expressions.size());
      if (is_new) {
        model.expressions.push_back({place->first});
      }
      if (place->second >= first) {
        model.expressions[place->second].morphs.push_back({node, target});
      }
    }
  }
}

}  // namespace

void read_expressions(Model& model, const spec::File& gltf, std::span<const std::size_t> places) {
  for (const std::string kind : {"preset", "custom"}) {
    const Field expressions = gltf.extensions["VRMC_vrm"]["expressions"][kind];
    for (const auto& [key, source] : expressions.members()) {
      const std::string name(key);
      Expression& expression = model.expressions.emplace_back(read_current(model, source, places));
      expression.name = name;
      expression.aliases = preset_names(kind == "preset" ? name : "");
      expression.group = group_of_preset(kind == "preset" ? name : "");
    }
  }
  for (const Field& group : gltf.extensions["VRM"]["blendShapeMaster"]["blendShapeGroups"].items()) {
    model.expressions.push_back(read_legacy(model, group));
  }
  add_morph_targets(model, gltf);
}

}  // namespace celrast::gltf
