#include "shading/compiler/front_end/hlsl_defaults.h"

#include <algorithm>
#include <array>
#include <map>

#include "shading/compiler/front_end/source.h"
#include "shading/compiler/ir/module.h"

namespace celrast::compiler {
namespace {

/// A scalar, a vector or a matrix, such as "half3x3".
bool is_plain_type(std::string_view word) {
  return std::ranges::any_of(std::array{"float", "half", "fixed", "int", "uint", "bool"}, [&](std::string_view stem) {
    return word.starts_with(stem) && word.find_first_not_of("1234x", stem.size()) == std::string_view::npos;
  });
}

/// Works on the tokens as they are written, before the preprocessor.
class DefaultMover {
 public:
  explicit DefaultMover(std::string_view hlsl) : hlsl_(hlsl), tokens_(tokens_of(hlsl)) {}

  std::string rewritten() {
    for (std::size_t at = 0; at < tokens_.size();) {
      at = token(at) == "cbuffer" ? open_buffer(at) : declares_uniforms(at) ? split_declaration(at) : step_over(at);
    }
    std::string result;
    std::size_t copied = 0;
    for (const auto& [at, text] : replacements_) {
      result.append(hlsl_.substr(copied, offset_of(at) - copied)).append(text);
      copied = offset_of(at) + token(at).size();
    }
    return result.append(hlsl_.substr(copied));
  }

 private:
  /// Empty past the end.
  std::string_view token(std::size_t at) const { return at < tokens_.size() ? tokens_[at] : ""; }
  std::size_t offset_of(std::size_t at) const { return static_cast<std::size_t>(tokens_[at].data() - hlsl_.data()); }
  bool is_one_of(std::size_t at, std::string_view signs) const {
    return token(at).size() == 1 && signs.find(token(at)) != std::string_view::npos;
  }

  /// glslang keeps the initialiser of a global that is static or const, and makes neither a uniform.
  bool declares_uniforms(std::size_t type) const {
    const auto keeps_value = [&](std::size_t back) {
      return type >= back && (token(type - back) == "static" || token(type - back) == "const");
    };
    return is_plain_type(token(type)) && !keeps_value(1) && !keeps_value(2);
  }

  /// The place after a token, or after the matching bracket if it opens one.
  std::size_t step_over(std::size_t at) const {
    int depth = 0;
    do {
      depth += is_one_of(at, "([{") ? 1 : is_one_of(at, ")]}") ? -1 : 0;
    } while (++at < tokens_.size() && depth > 0);
    return at;
  }

  /// The first of these signs that is outside all brackets, or the end.
  std::size_t find(std::size_t at, std::string_view signs) const {
    while (at < tokens_.size() && !is_one_of(at, signs)) {
      at = step_over(at);
    }
    return at;
  }

  /// A cbuffer can hold no static variable. If a member has an initialiser, all its members become plain globals,
  /// which go by the same names. Returns the place to go on from.
  std::size_t open_buffer(std::size_t keyword) {
    const std::size_t open = find(keyword, "{");
    const std::size_t end = step_over(open);
    if (end > tokens_.size() || find(open + 1, "=}") >= end - 1) {
      return end;
    }
    for (std::size_t at = keyword; at <= open; ++at) {
      replacements_[at] = " ";
    }
    replacements_[end - 1] = " ";
    return open + 1;
  }

  /// Handles each `name[lengths] : register(...) = value` after a type. Returns the place to go on from.
  std::size_t split_declaration(std::size_t type) {
    const std::string type_name(token(type));
    std::size_t name = type + 1;
    while (is_one_of(name + 1, "[:=,")) {
      const std::size_t after_lengths = find(name + 1, ":=,;");
      const std::size_t equals = find(after_lengths, "=,;");
      const std::size_t end = find(equals, ",;");
      // An array with no stated length cannot be declared without its initialiser.
      if (token(equals) == "=" && token(name + 2) != "]") {
        const std::size_t size = offset_of(after_lengths - 1) + token(after_lengths - 1).size() - offset_of(name);
        const std::string_view declarator = hlsl_.substr(offset_of(name), size);
        std::string& text = replacements_[equals];
        text.append("; static ").append(type_name).append(" ").append(kDefaultPrefix).append(declarator).append("=");
        std::ranges::replace(text, '\n', ' ');
        if (token(end) == ",") {
          replacements_[end] = "; " + type_name + " ";
        }
      }
      name = end + 1;
      if (token(end) != ",") {
        break;
      }
    }
    return name;
  }

  std::string_view hlsl_;
  std::vector<std::string_view> tokens_;
  std::map<std::size_t, std::string> replacements_;  ///< By the place of the token that each replaces.
};

}  // namespace

std::string with_defaults_apart(std::string_view hlsl) { return DefaultMover(hlsl).rewritten(); }

}  // namespace celrast::compiler
