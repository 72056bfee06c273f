// Compiled alone, for the sake of glslang's headers.
#include "shading/compiler/front_end/glslang.h"

#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>
#include <pthread.h>

#include <algorithm>
#include <cstdlib>
#include <functional>
#include <set>

#include "base/text.h"
#include "celrast/error.h"
#include "shading/compiler/front_end/glslang_limits.h"
#include "shading/compiler/front_end/glslang_log.h"
#include "shading/compiler/front_end/glslang_tree.h"
#include "shading/compiler/front_end/hlsl_defaults.h"

// GlslangToSpv() calls these only for options that stay off. With them defined here, SPIRV-Tools's optimiser is not
// linked: it would add 3 MB to the program, and a millisecond to its every start.
// NOLINTBEGIN(readability-identifier-naming): the names are glslang's.
namespace glslang {
void SpirvToolsDisassemble(std::ostream& /*out*/, const std::vector<unsigned>& /*words*/) {}
void SpirvToolsValidate(const TIntermediate& /*tree*/, std::vector<unsigned>& /*words*/, spv::SpvBuildLogger* /*log*/,
                        bool /*early*/) {}
void SpirvToolsTransform(const TIntermediate& /*tree*/, std::vector<unsigned>& /*words*/, spv::SpvBuildLogger* /*log*/,
                         const SpvOptions* /*options*/) {}
void SpirvToolsStripDebugInfo(const TIntermediate& /*tree*/, std::vector<unsigned>& /*words*/,
                              spv::SpvBuildLogger* /*log*/) {}
}  // namespace glslang
// NOLINTEND(readability-identifier-naming)

namespace celrast::compiler {
namespace {

constexpr std::size_t kDeepestInclude = 32;
/// Of all inclusions together. Files that include each other twice would otherwise double with each level.
constexpr std::size_t kMostIncludedBytes = std::size_t{4} << 20U;

class SourceIncluder final : public glslang::TShader::Includer {
 public:
  explicit SourceIncluder(const std::vector<SourceFile>& files) : files_(files) {}

  IncludeResult* includeLocal(const char* name, const char* includer, std::size_t depth) override {
    const auto from = std::ranges::find(files_, includer, &SourceFile::path);
    if (from == files_.end() || !from->includes.contains(name)) {
      return nullptr;
    }
    const SourceFile& file = files_.at(from->includes.find(name)->second);
    bytes_ += file.text.size() + 256;
    if (failure.empty()) {
      failure = depth > kDeepestInclude
                    ? "includes go deeper than the limit of " + std::to_string(kDeepestInclude) + " at " + quote(name)
                : bytes_ > kMostIncludedBytes ? "the included text passes the limit of " +
                                                    std::to_string(kMostIncludedBytes >> 20U) + " MiB at " + quote(name)
                                              : file.error;
    }
    return failure.empty() ? new IncludeResult(file.path, file.text.data(), file.text.size(), nullptr) : nullptr;
  }
  IncludeResult* includeSystem(const char* name, const char* includer, std::size_t depth) override {
    return includeLocal(name, includer, depth);
  }
  void releaseInclude(IncludeResult* result) override { delete result; }

  std::string failure;

 private:
  const std::vector<SourceFile>& files_;
  std::size_t bytes_ = 0;
};

/// What came of compiling as one version of the language.
struct Attempt {
  std::vector<Word> words;
  CompilerErrors errors;
};

/// The HLSL parser fills out an array's initialiser item by item, so a huge array must be caught before it runs.
void check_array_lengths(const SourceFile& file) {
  const std::vector<std::string_view> tokens = tokens_of(file.text);
  std::set<std::string_view> huge;  // Numbers, and the names that are defined as them.
  for (std::size_t i = 2; i < tokens.size(); ++i) {
    if (tokens[i][0] >= '0' && tokens[i][0] <= '9' && std::strtoull(tokens[i].data(), nullptr, 0) > kMostWords) {
      huge.insert({tokens[i], tokens[i - 1] == "=" ? tokens[i - 2] : tokens[i - 2] == "define" ? tokens[i - 1] : ""});
    } else if (tokens[i] == "]" && tokens[i - 2] == "[" && huge.contains(tokens[i - 1])) {
      const auto line = 1 + std::count(file.text.data(), tokens[i].data(), '\n');
      throw Error(file.path + ":" + std::to_string(line) + ": " + too_many_numbers());
    }
  }
}

Attempt compile_as(const Source& source, const Wrapping& wrapping, GlslVersion version) {
  const bool hlsl = source.language == Language::kHlsl;
  const SourceFile& file = source.files[0];
  const std::array texts{file.text.c_str(), wrapping.after.c_str()};
  const std::array names{file.path.c_str(), "celrast_main"};
  GlslangLimits limits(file.path);
  glslang::TShader shader(EShLangFragment);
  shader.setStringsWithLengthsAndNames(texts.data(), nullptr, names.data(), wrapping.after.empty() ? 1 : 2);
  shader.setPreamble(wrapping.before.c_str());
  shader.setOverrideVersion(wrapping.forced_version);
  // GLSL is parsed for no SPIR-V target, since a target's rules would refuse the old versions and loose uniforms.
  int options = EShMsgRelaxedErrors | EShMsgSuppressWarnings;
  if (hlsl) {
    options |= EShMsgReadHlsl | EShMsgSpvRules | EShMsgVulkanRules | EShMsgHlslDX9Compatible;
    shader.setEntryPoint("main");
    shader.setEnvInput(glslang::EShSourceHlsl, EShLangFragment, glslang::EShClientVulkan, 100);
    shader.setEnvClient(glslang::EShClientVulkan, glslang::EShTargetVulkan_1_0);
    shader.setEnvTarget(glslang::EShTargetSpv, glslang::EShTargetSpv_1_0);
  }
  const auto messages = static_cast<EShMessages>(options);
  SourceIncluder includer(source.files);
  const EProfile profile = version.es ? EEsProfile : version.number < 150 ? ENoProfile : ECompatibilityProfile;
  // glslang takes a text for GLSL ES 3 only if it says so, or if that is forced on it.
  const bool forced = !wrapping.has_version && version.es && version.number >= 300;
  const bool parsed = shader.parse(GetDefaultResources(), version.number, profile, forced, false, messages, includer);
  limits.check();
  if (!parsed) {
    return {.errors = read_log(shader.getInfoLog(), source, wrapping, includer.failure)};
  }
  glslang::TProgram program;
  program.addShader(&shader);
  if (!program.link(messages)) {
    check_calls(program.getInfoLog(), shader.getIntermediate()->getTreeRoot(), file.path);
    return {.errors = read_log(program.getInfoLog(), source, wrapping, "")};
  }
  check_operand_sizes(program.getIntermediate(EShLangFragment)->getTreeRoot(), file.path);
  // SPIRV-Tools's optimiser stays off: it would fuse and reorder the arithmetic.
  glslang::SpvOptions spirv;
  spirv.generateDebugInfo = true;
  spirv.disableOptimizer = true;
  Attempt attempt;
  spv::SpvBuildLogger logger;
  glslang::GlslangToSpv(*program.getIntermediate(EShLangFragment), attempt.words, &logger, &spirv);
  return attempt;
}

/// glslang recurses once for each operator of an expression, and a worker thread's stack is small.
void run_on_deep_stack(const std::function<void()>& work) {
  constexpr std::size_t kStackBytes = std::size_t{512} << 20U;  // Only what is used takes memory.
  std::pair job(&work, std::exception_ptr());
  const auto start = [](void* argument) -> void* {
    auto& [function, failure] = *static_cast<decltype(job)*>(argument);
    try {
      (*function)();
    } catch (...) {
      failure = std::current_exception();
    }
    return nullptr;
  };
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, kStackBytes);
  pthread_t thread{};
  if (pthread_create(&thread, &attributes, start, &job) == 0) {
    pthread_join(thread, nullptr);
  } else {
    start(&job);
  }
  pthread_attr_destroy(&attributes);
  if (job.second) {
    std::rethrow_exception(job.second);
  }
}

}  // namespace

std::vector<Word> spirv_from_text(Source source, const Wrapping& wrapping) {
  [[maybe_unused]] static const bool initialized = glslang::InitializeProcess();
  if (source.language == Language::kHlsl) {
    for (SourceFile& file : source.files) {
      check_array_lengths(file);
      file.text = with_defaults_apart(file.text);
    }
  }
  // Where no version fits, the one that got farthest is the likeliest to be meant.
  Attempt best{.errors = {.first_line = -1}};
  run_on_deep_stack([&] {
    for (std::size_t i = 0; i < wrapping.versions.size() && best.words.empty(); ++i) {
      if (Attempt attempt = compile_as(source, wrapping, wrapping.versions[i]);
          !attempt.words.empty() || attempt.errors.first_line > best.errors.first_line) {
        best = std::move(attempt);
      }
    }
  });
  if (best.words.empty()) {
    throw Error(best.errors.text);
  }
  return std::move(best.words);
}

}  // namespace celrast::compiler
