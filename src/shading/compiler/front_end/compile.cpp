#include "shading/compiler/front_end/compile.h"

#include <spirv-tools/libspirv.h>

#include <algorithm>
#include <list>
#include <mutex>

#include "base/text.h"
#include "celrast/error.h"
#include "shading/compiler/front_end/glslang.h"
#include "shading/compiler/ir/spirv.h"

namespace celrast::compiler {
namespace {

constexpr std::size_t kRememberedShaders = 64;

std::shared_ptr<const CompiledShader> compile_text(const Source& source) {
  const Wrapping wrapping = wrapping_for(source);
  return std::shared_ptr<const CompiledShader>(new CompiledShader{
      Module(spirv_from_text(source, wrapping), source.files[0].path), wrapping.form, wrapping.has_light});
}

/// The validator's time grows with the square of a function's blocks.
void check_block_count(std::span<const Word> words, const std::string& path) {
  constexpr std::size_t kMostBlocks = 20'000;
  std::size_t blocks = 0;
  for (std::size_t at = kHeaderWords; at < words.size(); at += std::max<Word>(words[at] >> SpvWordCountShift, 1)) {
    blocks += (words[at] & SpvOpCodeMask) == SpvOpLabel ? 1 : 0;
  }
  if (blocks > kMostBlocks) {
    throw Error(path + ": the shader is too large: it has more than " + std::to_string(kMostBlocks) + " blocks");
  }
}

std::shared_ptr<const CompiledShader> check_spirv(const SourceFile& file) {
  std::vector<Word> words(file.text.size() / sizeof(Word));
  std::copy_n(file.text.data(), words.size() * sizeof(Word), reinterpret_cast<char*>(words.data()));
  check_block_count(words, file.path);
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
