// Compiled alone, for the sake of glslang's headers.
#include "shading/compiler/front_end/compile.h"

#include <glslang/MachineIndependent/localintermediate.h>
#include <glslang/Public/ResourceLimits.h>
#include <glslang/Public/ShaderLang.h>
#include <glslang/SPIRV/GlslangToSpv.h>
#include <pthread.h>
#include <spirv-tools/libspirv.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <list>
#include <mutex>
#include <set>

#include "base/text.h"
#include "celrast/error.h"
#include "shading/compiler/front_end/glslang_limits.h"
#include "shading/compiler/ir/supplied.h"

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
constexpr std::size_t kMostMessages = 10;
constexpr std::size_t kRememberedShaders = 64;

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
  std::string errors;
  int first_line = 0;  ///< Of an error.
};

/// From "ERROR: a.frag:3: 'x' : undeclared identifier" to "a.frag:3: 'x': undeclared identifier".
Attempt failure_of(std::string_view log, const Source& source, const Wrapping& wrapping,
                   const std::string& include_failure) {
  const std::string& path = source.files[0].path;
  Attempt attempt;
  for (std::size_t count = 0; !log.empty() && count < kMostMessages;) {
    std::string_view line = log.substr(0, log.find('\n'));
    log.remove_prefix(std::min(line.size() + 1, log.size()));
    const auto holds = [&](std::string_view words) { return line.find(words) != std::string_view::npos; };
    if (!line.starts_with("ERROR: ") || holds("compilation terminated") || holds("compilation errors")) {
      continue;
    }
    line = trim(line.substr(line.find(' ')));
    const auto file =
        std::ranges::find_if(source.files, [&](const SourceFile& one) { return line.starts_with(one.path + ":"); });
    std::string place = path;
    if (file != source.files.end()) {
      const char* const digits = line.data() + file->path.size() + 1;
      int number = 0;
      const char* const end = std::from_chars(digits, line.data() + line.size(), number).ptr;
      attempt.first_line = count == 0 ? number : attempt.first_line;
      place.assign(line.data(), end);
      line = trim(line.substr(std::min(place.size() + 1, line.size())));
    }
    std::string message(line.starts_with("'' :") ? trim(line.substr(4)) : line);
    if (const std::size_t colon = message.find("' :"); colon != std::string::npos) {
      message.erase(colon + 1, 1);
    }
    if (is_internal_name(line)) {
      const bool unfinished = holds("syntax error") || holds("Expected");
      message = unfinished ? "the text ends inside a function or a declaration"
                           : "celrast cannot call this shader; it expects " + wrapping.signatures;
    } else if (holds("'#include'") && !include_failure.empty()) {
      message = include_failure;
    } else if (holds("memory exhausted")) {
      message = kNestedTooDeeply;  // The GLSL parser's own stack is full.
    }
    if (const std::string text = place + ": " + as_utf8(message); attempt.errors.find(text) == std::string::npos) {
      attempt.errors += (count++ == 0 ? "" : "\n") + text;
    }
    if (!include_failure.empty()) {
      break;
    }
  }
  if (attempt.errors.empty()) {
    attempt.errors = path + ": the shader does not compile";
  }
  return attempt;
}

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

double numbers_in(const glslang::TType& type) {
  double count = type.isStruct()   ? 0
                 : type.isMatrix() ? type.getMatrixCols() * type.getMatrixRows()
                                   : type.getVectorSize();
  for (std::size_t i = 0; type.isStruct() && i < type.getStruct()->size(); ++i) {
    count += numbers_in(*(*type.getStruct())[i].type);
  }
  for (int i = 0; type.isArray() && i < type.getArraySizes()->getNumDims(); ++i) {
    count *= type.getArraySizes()->getDimSize(i);
  }
  return count;
}

/// GlslangToSpv() spells out a comparison or a copy of two arrays item by item, so huge ones must be caught before it.
void check_operand_sizes(TIntermNode* node, const std::string& path) {
  std::vector<TIntermNode*> children;
  if (glslang::TIntermBinary* binary = node->getAsBinaryNode()) {
    if (numbers_in(binary->getRight()->getType()) > kMostWords) {
      throw Error(place_of(node->getLoc(), path) + ": " + too_many_numbers());
    }
    children = {binary->getLeft(), binary->getRight()};
  } else if (glslang::TIntermAggregate* list = node->getAsAggregate()) {
    children.assign(list->getSequence().begin(), list->getSequence().end());
  } else if (glslang::TIntermUnary* unary = node->getAsUnaryNode()) {
    children = {unary->getOperand()};
  } else if (glslang::TIntermSelection* choice = node->getAsSelectionNode()) {
    children = {choice->getCondition(), choice->getTrueBlock(), choice->getFalseBlock()};
  } else if (glslang::TIntermLoop* loop = node->getAsLoopNode()) {
    children = {loop->getTest(), loop->getBody(), loop->getTerminal()};
  } else if (glslang::TIntermSwitch* cases = node->getAsSwitchNode()) {
    children = {cases->getCondition(), cases->getBody()};
  } else if (glslang::TIntermBranch* jump = node->getAsBranchNode()) {
    children = {jump->getExpression()};
  }
  for (TIntermNode* child : children) {
    if (child != nullptr) {
      check_operand_sizes(child, path);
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
  const bool parsed = shader.parse(GetDefaultResources(), version.number, profile, false, false, messages, includer);
  limits.check();
  if (!parsed) {
    return failure_of(shader.getInfoLog(), source, wrapping, includer.failure);
  }
  glslang::TProgram program;
  program.addShader(&shader);
  if (!program.link(messages)) {
    return failure_of(program.getInfoLog(), source, wrapping, "");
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

std::shared_ptr<const CompiledShader> compile_text(Source source) {
  [[maybe_unused]] static const bool initialized = glslang::InitializeProcess();
  const Wrapping wrapping = wrapping_for(source);
  if (source.language == Language::kHlsl) {
    for (SourceFile& file : source.files) {
      check_array_lengths(file);
      file.text = with_defaults_apart(file.text);
    }
  }
  // Where no version fits, the one that got farthest is the likeliest to be meant.
  Attempt best{.first_line = -1};
  run_on_deep_stack([&] {
    for (std::size_t i = 0; i < wrapping.versions.size() && best.words.empty(); ++i) {
      if (Attempt attempt = compile_as(source, wrapping, wrapping.versions[i]);
          !attempt.words.empty() || attempt.first_line > best.first_line) {
        best = std::move(attempt);
      }
    }
  });
  if (best.words.empty()) {
    throw Error(best.errors);
  }
  return std::shared_ptr<const CompiledShader>(
      new CompiledShader{Module(std::move(best.words), source.files[0].path), wrapping.form, wrapping.has_light});
}

std::shared_ptr<const CompiledShader> check_spirv(const SourceFile& file) {
  std::vector<Word> words(file.text.size() / sizeof(Word));
  std::copy_n(file.text.data(), words.size() * sizeof(Word), reinterpret_cast<char*>(words.data()));
  const std::unique_ptr<spv_context_t, void (*)(spv_context)> context(spvContextCreate(SPV_ENV_UNIVERSAL_1_6),
                                                                      spvContextDestroy);
  spv_diagnostic diagnostic = nullptr;
  const bool valid = spvValidateBinary(context.get(), words.data(), words.size(), &diagnostic) == SPV_SUCCESS;
  const std::string cause = diagnostic == nullptr ? "it is not a module" : diagnostic->error;
  spvDiagnosticDestroy(diagnostic);
  if (!valid) {
    throw Error(file.path + ": invalid SPIR-V: " + as_utf8(cause.substr(0, cause.find('\n'))));
  }
  return std::shared_ptr<const CompiledShader>(new CompiledShader{Module(std::move(words), file.path)});
}

struct RememberedShader {
  std::string key;
  std::mutex compiling;
  std::shared_ptr<const CompiledShader> shader;
  std::string error;
};

std::shared_ptr<RememberedShader> remembered(const Source& source) {
  std::string key;
  for (const SourceFile& file : source.files) {
    key.append(file.path).append(1, '\0').append(file.error).append(1, '\0').append(file.text).append(1, '\0');
  }
  static std::mutex mutex;
  static std::list<std::shared_ptr<RememberedShader>> recent;
  const std::scoped_lock lock(mutex);
  const auto found = std::ranges::find(recent, key, &RememberedShader::key);
  if (found == recent.end()) {
    recent.emplace_front(std::make_shared<RememberedShader>())->key = std::move(key);
    recent.resize(std::min(recent.size(), kRememberedShaders));
  } else {
    recent.splice(recent.begin(), recent, found);
  }
  return recent.front();
}

}  // namespace

std::shared_ptr<const CompiledShader> compile(const Source& source) {
  const std::shared_ptr<RememberedShader> entry = remembered(source);
  const std::scoped_lock lock(entry->compiling);
  if (!entry->shader && entry->error.empty()) {
    try {
      entry->shader = source.language == Language::kSpirv ? check_spirv(source.files[0]) : compile_text(source);
    } catch (const Error& error) {
      entry->error = error.what();
    }
  }
  return entry->shader ? entry->shader : throw Error(entry->error);
}

}  // namespace celrast::compiler
