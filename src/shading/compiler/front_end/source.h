// The text of a shader, with all that it includes.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace celrast::compiler {

enum class Language { kGlsl, kHlsl, kSpirv };

/// Whether the name ends like a shader's.
bool is_shader_file(const std::filesystem::path& file);

/// Files that a program gave as text, by the names that scenes and includes call them.
using ShaderTexts = std::map<std::string, std::string, std::less<>>;

struct SourceFile {
  std::string path;
  std::string text;   ///< UTF-8 with plain line ends, or the bytes of a SPIR-V module.
  std::string error;  ///< Why it could not be read. That matters only if the preprocessor comes to its #include.
  bool on_disk = false;
  std::map<std::string, std::size_t, std::less<>> includes;  ///< From the name as written to its place in the list.
};

struct Source {
  Language language = Language::kGlsl;
  std::vector<SourceFile> files;  ///< The shader's own comes first.
};

/// `name` is how the scene calls `file`. Throws Error.
Source read_source(const std::filesystem::path& file, std::string_view name, const ShaderTexts& texts);

/// The words, numbers and single signs of a text, without its comments. They point into the text.
std::vector<std::string_view> tokens_of(std::string_view text);
/// Whether one of those is a name or a keyword.
bool is_word(std::string_view token);

}  // namespace celrast::compiler
