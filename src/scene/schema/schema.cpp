#include "scene/schema/schema.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "scene/keys/material_reader.h"
#include "scene/schema/declarations.h"
#include "shading/registry.h"

namespace celrast {
namespace {

using OrderedJson = nlohmann::ordered_json;

/// What the keys' types refer to, besides the sections.
constexpr std::string_view kSharedTypes = R"({
  "vector": {"type": "array", "items": {"type": "number"}, "minItems": 3, "maxItems": 3},
  "color": {"anyOf": [
    {"type": "string", "pattern": "^(#([0-9a-fA-F]{3,4}|[0-9a-fA-F]{6}|[0-9a-fA-F]{8})|transparent)$"},
    {"type": "array", "items": {"type": "number", "minimum": 0}, "minItems": 3, "maxItems": 4}]},
  "material_use": {"anyOf": [{"type": "string"}, {"$ref": "#/definitions/materials"}]}
})";

OrderedJson key_schema(const KeyInfo& key) {
  OrderedJson type = OrderedJson::parse(key.type.schema);
  OrderedJson schema = {{"description", help_text(key)}};
  // In draft 7, whatever stands beside a reference is ignored.
  schema.update(type.contains("$ref") ? OrderedJson{{"allOf", OrderedJson::array({type})}} : type);
  if (std::isfinite(key.range.low)) {
    schema[key.range.above_low ? "exclusiveMinimum" : "minimum"] = OrderedJson::parse(number_text(key.range.low));
  }
  if (std::isfinite(key.range.high)) {
    schema["maximum"] = OrderedJson::parse(number_text(key.range.high));
  }
  if (!key.options.empty()) {
    schema[key.only_options ? "enum" : "examples"] = key.options;
  }
  if (!key.fallback.empty()) {
    schema["default"] = OrderedJson::parse(key.fallback);
  }
  return schema;
}

OrderedJson table_schema(const KeyGroup& group) {
  OrderedJson properties = OrderedJson::object();
  for (const KeyInfo& key : group.keys) {
    properties[std::string(key.name)] = key_schema(key);
  }
  return {{"type", "object"}, {"properties", properties}, {"additionalProperties", false}};
}

/// A material that names its model takes that model's keys and no other's. One that does not may be a style, or be
/// merged with a scene that it extends, so it takes the keys of any model.
void add_shading_models(OrderedJson& material) {
  const OrderedJson common = material["properties"];
  for (const KeyGroup& model : shading_keys()) {
    OrderedJson own = table_schema(model);
    for (const KeyInfo& key : model.keys) {
      // Models may share a key's name. An editor then describes it as the default model has it.
      OrderedJson& loose = material["properties"][std::string(key.name)];
      if (loose.is_null() || model.name == kDefaultShading) {
        loose = {{"description", std::string(model.name) + ": " + help_text(key)}};
      }
    }
    for (const auto& [name, schema] : common.items()) {
      own["properties"][name] = true;
    }
    const OrderedJson named = {{"properties", {{"shading", {{"const", model.name}}}}},
                               {"required", OrderedJson::array({"shading"})}};
    material["allOf"].push_back({{"if", named}, {"then", own}});
  }
}

}  // namespace

std::string scene_schema() {
  OrderedJson definitions = OrderedJson::parse(kSharedTypes);
  for (const KeyGroup& section : section_keys()) {
    definitions[std::string(section.name)] = table_schema(section);
  }
  add_shading_models(definitions["materials"]);
  definitions["objects"]["oneOf"] = OrderedJson::parse(R"([{"required": ["mesh"]}, {"required": ["shape"]}])");

  OrderedJson schema = {{"$schema", "http://json-schema.org/draft-07/schema#"}, {"title", "celrast scene"}};
  schema.update(definitions["scene"]);
  definitions.erase("scene");
  schema["definitions"] = definitions;
  return schema.dump(2) + "\n";
}

}  // namespace celrast
