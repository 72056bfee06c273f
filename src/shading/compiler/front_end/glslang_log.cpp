#include "shading/compiler/front_end/glslang_log.h"

#include <algorithm>
#include <charconv>

#include "base/text.h"
#include "shading/compiler/ir/supplied.h"

namespace celrast::compiler {

CompilerErrors read_log(std::string_view log, const Source& source, const Wrapping& wrapping,
                        const std::string& include_failure) {
  constexpr std::size_t kMostMessages = 10;
  const std::string& path = source.files[0].path;
  CompilerErrors errors;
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
      errors.first_line = count == 0 ? number : errors.first_line;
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
    if (const std::string text = place + ": " + as_utf8(message); errors.text.find(text) == std::string::npos) {
      errors.text += (count++ == 0 ? "" : "\n") + text;
    }
    if (!include_failure.empty()) {
      break;
    }
  }
  if (errors.text.empty()) {
    errors.text = path + ": the shader does not compile";
  }
  return errors;
}

}  // namespace celrast::compiler
