// Any GLSL text, or any SPIR-V words, must give either an Error or a program that runs within its own memory.
// SPIR-V is not validated first, so that the lowering meets far more than it would in use.
#include <cstdint>

#include "celrast/error.h"
#include "shading/compiler/kernel/machine.h"
#include "shading/compiler/user_shader.h"

namespace celrast::CELRAST_ISA {
namespace {

using namespace compiler;

std::shared_ptr<const CompiledShader> compile_input(std::string_view bytes) {
  if (std::string_view(CELRAST_FUZZ_FORMAT) == "spirv") {
    std::vector<Word> words(bytes.size() / sizeof(Word));
    std::copy_n(bytes.data(), words.size() * sizeof(Word), reinterpret_cast<char*>(words.data()));
    return std::shared_ptr<const CompiledShader>(new CompiledShader{Module(std::move(words), "input.spv")});
  }
  return compile({Language::kGlsl, {{.path = "input.frag", .text = std::string(bytes)}}});
}

/// Every sampler gets a texture, and everything else something that varies, so that little is worked out beforehand.
Bindings bind_everything(const Module& module) {
  static const auto texture =
      std::make_shared<const Texture>(Picture{5, 3, std::vector<std::uint8_t>(60, 128)}, TextureFormat{});
  Bindings bindings{.samplers = {{}, {.faces = {texture}}, {.faces = {6, texture}}, {.scene = Table::kSceneColor}}};
  for (const Uniform& uniform : module.uniforms) {
    Binding& binding = bindings.uniforms.emplace_back();
    if (uniform.is_sampler()) {
      binding.words.assign(uniform.words, uniform.scalar == Scalar::kSamplerCube ? 2 : uniform.name.size() % 2 * 2 + 1);
    } else {
      binding.supplied = find_supplied("color", Stage::kMaterial);
    }
  }
  return bindings;
}

void run_program(const Program& program) {
  static constexpr std::array<Word, 4> kPicture{};
  Globals globals;
  globals.fill(2);
  Machine machine(program, globals, {kPicture, kPicture});
  machine.fill([](Varying varying, int component, Float* vectors) {
    vectors[0] = varying == Varying::kActive ? from_bits(-1) : to_floats(Int::count() - component) * 1.5F;
  });
  machine.run(1);
  if (any(machine.outputs().nan_lanes(0))) {
    machine.find_nan(1, std::countr_zero(machine.outputs().nan_lanes(0).bits()));
  }
}

void try_input(std::string_view bytes) {
  const std::shared_ptr<const CompiledShader> compiled = compile_input(bytes);
  const UserShader shader(compiled, bind_everything(compiled->module),
                          {.tests_alpha = true, .traced = bytes.size() % 8 == 0});
  run_program(shader.color);
  run_program(shader.light ? *shader.light : shader.coverage);
}

}  // namespace
}  // namespace celrast::CELRAST_ISA

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    celrast::CELRAST_ISA::try_input({reinterpret_cast<const char*>(data), size});
  } catch (const celrast::Error&) {
    return 0;
  }
  return 0;
}
