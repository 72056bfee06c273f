#include "shading/compiler/front_end/source.h"

#include <algorithm>
#include <optional>

#include "assets/formats/common/lookup.h"
#include "base/files.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::compiler {
namespace {

/// Of a shader and its includes together.
constexpr std::size_t kMostTextBytes = std::size_t{1} << 20U;
constexpr std::size_t kMostSpirvBytes = std::size_t{4} << 20U;
constexpr std::size_t kMostFiles = 256;

/// Code that is copied from a web page is often indented with these.
constexpr std::string_view kNoBreakSpace = "\xC2\xA0";

std::optional<Language> language_of(const std::filesystem::path& file) {
  const std::string extension = lower_case(file.extension().string());
  if (extension == ".frag" || extension == ".glsl" || extension == ".fs") {
    return Language::kGlsl;
  }
  return extension == ".hlsl" ? Language::kHlsl : extension == ".spv" ? std::optional(Language::kSpirv) : std::nullopt;
}

std::string read_up_to(const std::filesystem::path& file, std::size_t most) {
  const InputFile input(file);
  if (input.size() > most) {
    throw Error(file.string() + ": the limit for such a shader is " + std::to_string(most >> 20U) + " MiB");
  }
  return input.read(0, input.size());
}

std::string as_shader_text(std::string bytes, const std::filesystem::path& file) {
  const std::string decoded = decode_text(std::move(bytes), file);
  if (decoded.find('\0') != std::string::npos) {
    throw Error(file.string() + ": this is not a text file; the name of a SPIR-V module must end in .spv");
  }
  std::string text;
  for (std::size_t i = 0; i < decoded.size(); ++i) {
    if (decoded.compare(i, kNoBreakSpace.size(), kNoBreakSpace) == 0) {
      text += ' ';
      ++i;
    } else if (decoded[i] != '\r' || decoded[i + 1] != '\n') {
      text += decoded[i] == '\r' ? '\n' : decoded[i];
    }
  }
  return text + '\n';
}

SourceFile read_text(const std::filesystem::path& file, std::string_view name, const ShaderTexts& texts) {
  const auto given = texts.find(name);
  const bool on_disk = given == texts.end();
  return {.path = file.string(),
          .text = as_shader_text(on_disk ? read_up_to(file, kMostTextBytes) : given->second, file),
          .on_disk = on_disk};
}

/// Whatever follows an #include, even one that a condition turns off.
std::vector<std::string> included_names(std::string_view text) {
  const std::vector<std::string_view> tokens = tokens_of(text);
  std::vector<std::string> names;
  for (std::size_t i = 0; i + 2 < tokens.size(); ++i) {
    if (tokens[i] == "#" && tokens[i + 1] == "include" && (tokens[i + 2][0] == '"' || tokens[i + 2] == "<")) {
      const std::string_view rest = text.substr(tokens[i + 2].data() + 1 - text.data(), 4096);
      names.emplace_back(rest.substr(0, rest.find_first_of("\">\n")));
    }
  }
  return names;
}

/// A shader that was written on Windows may name a file with backslashes, and in any letter case.
std::filesystem::path included_path(const std::filesystem::path& folder, std::string name) {
  std::ranges::replace(name, '\\', '/');
  const std::filesystem::path written = (folder / name).lexically_normal();
  Model no_model;
  const std::filesystem::path found = find_file(no_model, name, {&folder, 1}).value_or(written).lexically_normal();
  return lower_case(found.string()) == lower_case(written.string()) ? found : written;
}

bool is_word_letter(char letter) {
  return letter == '_' || (letter >= '0' && letter <= '9') || ((letter | 0x20) >= 'a' && (letter | 0x20) <= 'z');
}

}  // namespace

bool is_shader_file(const std::filesystem::path& file) { return language_of(file).has_value(); }

std::vector<std::string_view> tokens_of(std::string_view text) {
  std::vector<std::string_view> tokens;
  while (!text.empty()) {
    const auto through = [&](std::size_t found, std::size_t length) {
      return std::min(found, text.size() - length) + length;
    };
    std::size_t size = 1;
    if (text.starts_with("//")) {
      size = through(text.find('\n'), 1);
    } else if (text.starts_with("/*")) {
      size = through(text.find("*/", 2), 2);
    } else if (static_cast<unsigned char>(text[0]) > ' ') {
      if (text[0] == '"') {
        size = through(text.find_first_of("\"\n", 1), 1);
      } else if (is_word_letter(text[0])) {
        size = std::ranges::find_if_not(text, is_word_letter) - text.begin();
      }
      tokens.push_back(text.substr(0, size));
    }
    text.remove_prefix(size);
  }
  return tokens;
}

bool is_word(std::string_view token) { return is_word_letter(token[0]) && token[0] > '9'; }

Source read_source(const std::filesystem::path& file, std::string_view name, const ShaderTexts& texts) {
  const std::optional<Language> language = language_of(file);
  if (!language) {
    throw Error(file.string() + ": a shader's name must end in .frag, .glsl, .fs, .hlsl or .spv");
  }
  if (language == Language::kSpirv) {
    const auto given = texts.find(name);
    const bool on_disk = given == texts.end();
    return {*language,
            {{.path = file.string(),
              .text = on_disk ? read_up_to(file, kMostSpirvBytes) : given->second,
              .on_disk = on_disk}}};
  }
  Source source{*language, {read_text(file, name, texts)}};
  std::size_t bytes = 0;
  for (std::size_t index = 0; index < source.files.size(); ++index) {
    bytes += source.files[index].text.size();
    if (bytes > kMostTextBytes + source.files.size() || source.files.size() > kMostFiles) {
      throw Error(file.string() + ": the limit for a shader with its includes is " + std::to_string(kMostFiles) +
                  " files and " + std::to_string(kMostTextBytes >> 20U) + " MiB");
    }
    const std::filesystem::path folder = std::filesystem::path(source.files[index].path).parent_path();
    for (const std::string& included : included_names(source.files[index].text)) {
      if (source.files.size() > kMostFiles || source.files[index].includes.contains(included)) {
        continue;
      }
      const std::filesystem::path path = included_path(folder, included);
      const std::size_t place =
          std::ranges::find(source.files, path.string(), &SourceFile::path) - source.files.begin();
      source.files[index].includes.emplace(included, place);
      if (place == source.files.size()) {
        try {
          source.files.push_back(read_text(path, included, texts));
        } catch (const Error& error) {
          source.files.push_back({.path = path.string(), .error = error.what()});
        }
      }
    }
  }
  return source;
}

}  // namespace celrast::compiler
