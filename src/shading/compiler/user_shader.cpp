#include "shading/compiler/user_shader.h"

#include <algorithm>

#include "base/assert.h"
#include "base/text.h"
#include "shading/compiler/ir/schedule.h"

namespace celrast::compiler {
namespace {

/// Of one thread's registers.
constexpr std::uint32_t kMostRegisterBytes = 64U << 20U;

[[noreturn]] void refuse_unbound(const Module& module, const Uniform& input, Place place, Stage stage) {
  const bool material = stage == Stage::kMaterial;
  std::string names;
  for (const Supplied& supplied : supplied_names()) {
    const bool per_pixel = material ? !supplied.for_effects : supplied.from == Supplied::From::kPicturePlace;
    if (per_pixel && !is_internal_name(supplied.name)) {
      names.append(names.empty() ? "" : ", ").append(supplied.name);
    }
  }
  module.fail(place, "nothing supplies the input " + quote(input.name) + "; say what it is with bind = { " +
                         quote(input.name) + " = " + quote(material && input.rows > 2 ? "normal" : "uv") + " }. " +
                         (material ? "A material has " : "An effect has only ") + names);
}

Program finish(UserShader& shader, const Lowered& lowered, const Nodes& outputs, bool whole) {
  const Module& module = shader.compiled->module;
  Program program = schedule(lowered.graph, outputs, lowered.array_words, whole);
  if (program.bytes > kMostRegisterBytes) {
    module.fail({}, "the shader is too large: it keeps more than " +
                        std::to_string(kMostRegisterBytes / kRegisterBytes) + " numbers at once");
  }
  for (const Program::Input& input : program.varyings) {
    if (input.source >= kUnboundInput) {
      const std::size_t index = input.source - kUnboundInput;
      refuse_unbound(module, module.uniforms[index], lowered.first_reads[index].value_or(Place{}),
                     shader.options.stage);
    }
    shader.varyings.set(input.source / 4);
  }
  for (const Program::Input& input : program.globals) {
    shader.reads_time |= input.source == global::kTime || input.source == global::kFrame;
  }
  for (const Instruction& instruction : program.code) {
    if (instruction.op == Op::kGather) {
      shader.tables.set(instruction.immediate);
    }
  }
  program.table = lowered.table;
  program.samplers = shader.bindings.samplers;
  program.sites = lowered.sites;
  program.files = module.files;
  return program;
}

Program whole_program(UserShader& shader, const Lowered& lowered) {
  const Module& module = shader.compiled->module;
  for (std::size_t i = 0; i < module.uniforms.size(); ++i) {
    const Uniform& uniform = module.uniforms[i];
    const Binding& binding = shader.bindings.uniforms[i];
    const std::optional<Place>& read = lowered.first_reads[i];
    if (read && !uniform.is_plainly_interpolated && binding.supplied != nullptr &&
        binding.supplied->from != Supplied::From::kGlobal && shader.options.stage == Stage::kMaterial) {
      module.fail(*read, "a flat or noperspective input (" + quote(uniform.name) + ") is not supported");
    }
    if (read && !uniform.is_input && !uniform.has_default && binding.supplied == nullptr && binding.words.empty() &&
        std::ranges::count(shader.unset, &uniform) == 0) {
      shader.unset.push_back(&uniform);
    }
  }
  Nodes outputs = lowered.color;
  outputs.push_back(lowered.kept);
  return finish(shader, lowered, outputs, true);
}

}  // namespace

UserShader::UserShader(std::shared_ptr<const CompiledShader> source, Bindings values, Options how)
    : compiled(std::move(source)), bindings(std::move(values)), options(how) {
  const Module& module = compiled->module;
  CELRAST_ASSERT(bindings.uniforms.size() == module.uniforms.size() && !bindings.samplers.empty());
  if (is_lighting_model() && options.stage == Stage::kEffect) {
    module.fail(
        {},
        "this is a lighting model, so give it to a material or to --shader; an effect defines main() or mainImage()");
  }
  const auto lower_stage = [&](Word is_light) {
    const auto flag = std::ranges::find(module.uniforms, kLightStageUniform, &Uniform::name);
    if (flag != module.uniforms.end()) {
      bindings.uniforms[flag - module.uniforms.begin()].words.assign(flag->words, is_light);
    }
    return lower(module, bindings, options.traced);
  };
  const Lowered first = lower_stage(0);
  discards = first.discard.has_value();
  color = whole_program(*this, first);
  if (options.stage == Stage::kMaterial && (discards || options.tests_alpha)) {
    coverage = finish(*this, first,
                      {kZero, kZero, kZero, options.tests_alpha ? first.color[kAlpha] : kZero, first.kept}, false);
  }
  if (compiled->has_light) {
    const Lowered second = lower_stage(1);
    if (second.discard) {
      module.fail(*second.discard, "light() cannot discard; do that in once()");
    }
    light = whole_program(*this, second);
  }
}

}  // namespace celrast::compiler
