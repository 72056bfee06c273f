#include "scene/keys/user_shaders.h"

#include <algorithm>

#include "celrast/error.h"
#include "scene/keys/uniforms.h"
#include "shading/compiler/user_shader.h"

namespace celrast {
namespace {

bool names_a_shader(const Value& value) {
  if (const auto* list = std::get_if<Value::List>(&value.data)) {
    return std::ranges::any_of(*list, names_a_shader);
  }
  const auto* table = std::get_if<Value::Table>(&value.data);
  return table != nullptr && std::ranges::any_of(*table, [](const Member& member) {
           return (member.key == "shader" && std::holds_alternative<std::string>(member.value.data)) ||
                  names_a_shader(member.value);
         });
}

/// For a uniform that would have had a value in the other stage.
std::string advice_on_stage(std::string_view name, compiler::Stage stage) {
  using compiler::Stage;
  const Stage other = stage == Stage::kEffect ? Stage::kMaterial : Stage::kEffect;
  if (compiler::find_supplied(name, stage) != nullptr || compiler::find_supplied(name, other) == nullptr) {
    return "";
  }
  return other == Stage::kEffect ? "; celrast supplies it to an effect, so list the shader under [[effects]]"
                                 : "; celrast supplies it to a material, so give the shader to one or to --shader";
}

}  // namespace

ShaderKeys read_shader_keys(Keys& keys, compiler::Stage stage) {
  const bool effect = stage == compiler::Stage::kEffect;
  return {.shader = keys.value<std::string>("shader", kPathType, effect ? "required" : "",
                                            effect ? "A GLSL, HLSL or SPIR-V file that is run for each pixel."
                                                   : "A GLSL, HLSL or SPIR-V file, in place of `shading`."),
          .uniforms = keys.value<Value::Table>("uniforms", {"a table", R"({"type": "object"})"}, "",
                                               "The values of the shader's uniforms, by name."),
          .bind = keys.value<Value::Table>(
              "bind", {"a table", R"({"type": "object", "additionalProperties": {"type": ["string", "object"]}})"}, "",
              "What celrast supplies, by the shader's own names for it.")};
}

UserShaders::UserShaders(const Document& document, const std::optional<std::string>& restyle, const Frame& frame,
                         Sources& sources, Problems& problems)
    : document_(document), frame_(frame), sources_(sources), problems_(problems) {
  if (restyle) {
    restyle_ = Value{*restyle, {std::make_shared<std::string>("--shader " + *restyle)}};
  }
}

bool UserShaders::any() const { return restyle_ || names_a_shader(document_.root); }

void UserShaders::read_material(Keys& keys, bool wanted, Material& material) {
  ShaderKeys given = read_shader_keys(keys, compiler::Stage::kMaterial);
  const bool replaced = restyle_ && given.shader != nullptr;
  given.shader = restyle_ ? &*restyle_ : given.shader;
  if (given.shader == nullptr && !keys.has("shader")) {
    keys.ignore("uniforms", "without a shader");
    keys.ignore("bind", "without a shader");
  }
  if (wanted && given.shader != nullptr) {
    material.user_shader = make(given, compiler::Stage::kMaterial, material.alpha_mode != AlphaMode::kOpaque, replaced);
    material.discards = material.user_shader && material.user_shader->discards;
    material.reads_tangents = material.user_shader && material.user_shader->reads(compiler::Varying::kTangent);
  }
}

std::vector<std::shared_ptr<const compiler::UserShader>> UserShaders::read_effects(const Value* list) {
  std::vector<std::shared_ptr<const compiler::UserShader>> effects;
  for (const Value* table : tables_in(list, "effects", problems_)) {
    const ShaderKeys given =
        read_table(table, problems_, [](Keys& keys) { return read_shader_keys(keys, compiler::Stage::kEffect); });
    if (given.shader != nullptr) {
      effects.push_back(make(given, compiler::Stage::kEffect, false, false));
    } else if (table->find("shader") == nullptr) {
      problems_.error(table->location, "an effect needs a \"shader\"");
    }
  }
  return effects;
}

std::shared_ptr<const compiler::UserShader> UserShaders::make(const ShaderKeys& keys, compiler::Stage stage,
                                                              bool tests_alpha, bool lenient) {
  Location blamed = keys.shader->location;
  try {
    const compiler::Source source =
        compiler::read_source(path_of(*keys.shader), std::get<std::string>(keys.shader->data), document_.shaders);
    blamed = {};  // From here on, a message names a line of the shader.
    for (const compiler::SourceFile& file : source.files) {
      if (file.on_disk) {
        sources_.add_file(file.path);
      }
    }
    std::shared_ptr<const compiler::CompiledShader> compiled = compiler::compile(source);
    const bool decodes = compiled->form == compiler::Form::kLighting && frame_.color_space == ColorSpace::kLinear;
    std::optional<compiler::Bindings> bindings =
        read_bindings({*compiled, stage, keys.uniforms, keys.bind, decodes, lenient, frame_.width, frame_.height},
                      sources_, problems_);
    if (!bindings) {
      return nullptr;
    }
    auto shader = std::make_shared<const compiler::UserShader>(std::move(compiled), *std::move(bindings),
                                                               compiler::UserShader::Options{stage, tests_alpha});
    for (const compiler::Uniform* uniform : shader->unset) {
      problems_.warn({}, shader->file() + ": the uniform " + quote(uniform->name) + " has no value, so it is " +
                             (uniform->is_sampler() ? "black" : "0") + advice_on_stage(uniform->name, stage));
    }
    return shader;
  } catch (const Error& error) {
    for (std::string_view lines = error.what(); !lines.empty();) {
      const std::string_view line = lines.substr(0, lines.find('\n'));
      problems_.error(blamed, line);
      lines.remove_prefix(std::min(line.size() + 1, lines.size()));
    }
    return nullptr;
  }
}

}  // namespace celrast
