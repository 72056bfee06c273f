// glslang has no limits of its own, so a few lines of text can keep it busy for ever or use up the memory or the stack.
// cmake/Glslang.cmake points four of its internal calls at the functions at the end of this file, which keep count.
//
// This is a header, for glslang.cpp alone, so that glslang's large headers are compiled only once.
#pragma once

#include <glslang/MachineIndependent/preprocessor/PpContext.h>

#include <cstdint>
#include <cstring>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "celrast/error.h"
#include "shading/compiler/front_end/glslang_log.h"
#include "shading/compiler/ir/module.h"

namespace celrast::compiler {

inline std::string too_many_numbers() {
  return "a variable of more than " + std::to_string(kMostWords) + " numbers is not supported";
}

/// As "a.frag:3". `path` stands in for a location that has no file.
inline std::string place_of(const glslang::TSourceLoc& location, const std::string& path) {
  const std::string file = location.name == nullptr ? path : std::string(location.name->begin(), location.name->end());
  return file + ":" + std::to_string(location.line);
}

/// Counts the members of each struct in a stream of tokens, with those of the structs inside it. glslang visits them
/// all at each use, and structs that each hold two of the last one double their number.
class StructSizes {
 public:
  /// Returns the count so far for the struct that is being declared, or 0 outside one.
  std::size_t read(int kind, std::string_view word) {
    if (kind == glslang::PpAtomIdentifier && word == "struct") {
      open_.emplace_back();
    } else if (!open_.empty()) {
      read_in_struct(kind, word);
    }
    return open_.empty() ? 0 : open_.back().members;
  }

 private:
  struct Declaration {
    std::string name;
    int braces = 0;
    std::size_t members = 0;
    std::size_t type_members = 1;  ///< Of the type that the next member has.
  };

  void read_in_struct(int kind, std::string_view word) {
    Declaration& current = open_.back();
    if (kind == glslang::PpAtomIdentifier) {
      const auto known = sizes_.find(word);
      current.name = current.braces == 0 && current.name.empty() ? word : current.name;
      current.type_members = known == sizes_.end() ? current.type_members : known->second;
    } else if (kind == ',' || kind == ';') {
      current.members += current.type_members;
      current.type_members = kind == ';' ? 1 : current.type_members;
    }
    current.braces += kind == '{' ? 1 : kind == '}' ? -1 : 0;
    if (current.braces == 0 && (kind == '}' || kind == ';')) {
      const std::size_t members = sizes_[current.name] = current.members;
      open_.pop_back();
      if (!open_.empty()) {
        open_.back().type_members = members;
      }
    }
  }

  std::vector<Declaration> open_;
  std::map<std::string, std::size_t, std::less<>> sizes_;
};

/// The limits of whatever glslang does on this thread while the object lives.
class GlslangLimits {
 public:
  explicit GlslangLimits(std::string path) : path_(std::move(path)) { current = this; }
  ~GlslangLimits() { current = nullptr; }
  GlslangLimits(const GlslangLimits&) = delete;
  GlslangLimits& operator=(const GlslangLimits&) = delete;

  /// Throws Error if a limit ended the text early.
  void check() const {
    if (failure_) {
      throw Error(*failure_);
    }
  }

  /// Each of these returns whether to go on.
  bool count_macro_token(const glslang::TPpToken& token) {
    macro_bytes_ += std::strlen(token.name) + 1;
    return macro_bytes_ <= kMostMacroBytes;
  }
  bool may_expand_at(const glslang::TSourceLoc& location) {
    return require(macro_bytes_ <= kMostMacroBytes, location,
                   [] { return "macros expand to more than the limit of " + mebibytes(kMostMacroBytes); });
  }
  bool may_parse(int kind, const glslang::TPpToken& token) {
    // The HLSL parser recurses for each bracket and prefix operator. The stack grows down.
    const auto stack_bytes = stack_top_ - reinterpret_cast<std::intptr_t>(__builtin_frame_address(0));
    return require(stack_bytes <= kMostStackBytes, token.loc, [] { return std::string(kNestedTooDeeply); }) &&
           require(structs_.read(kind, token.name) <= kMostWords, token.loc, too_many_numbers);
  }

  /// glslang cannot go on without the memory, so this throws Error through it.
  void count_memory(std::size_t bytes) {
    memory_bytes_ += bytes;
    if (memory_bytes_ > kMostMemoryBytes) {
      throw Error(path_ + ": compiling takes more than the limit of " + mebibytes(kMostMemoryBytes) +
                  "; look for a huge array");
    }
  }

  static inline thread_local GlslangLimits* current = nullptr;

 private:
  /// Of the text that macros and their arguments are replaced with, summed over every level of nesting.
  static constexpr std::size_t kMostMacroBytes = std::size_t{4} << 20U;
  static constexpr std::size_t kMostMemoryBytes = std::size_t{1} << 30U;
  static constexpr std::intptr_t kMostStackBytes = std::intptr_t{16} * 1024 * 1024;

  static std::string mebibytes(std::size_t bytes) { return std::to_string(bytes >> 20U) + " MiB"; }

  bool require(bool within_limit, const glslang::TSourceLoc& location, std::string (*message)()) {
    if (!within_limit && !failure_) {
      failure_ = place_of(location, path_) + ": " + message();
    }
    return !failure_;
  }

  std::string path_;
  std::intptr_t stack_top_ = reinterpret_cast<std::intptr_t>(__builtin_frame_address(0));
  std::size_t macro_bytes_ = 0;
  std::size_t memory_bytes_ = 0;
  StructSizes structs_;
  std::optional<std::string> failure_;
};

using TokenStream = glslang::TPpContext::TokenStream;

/// These two exist only to name protected members.
struct OpenTokenStream : TokenStream {
  using TokenStream::stream;
};
struct OpenPreprocessor : glslang::TPpContext {
  using TPpContext::pushTokenStreamInput;
};

// Each stands in for a member function, so its first parameter is the object. Past a limit, every macro expands to
// nothing and the text ends, so that glslang stops as it does after any other error.
extern "C" {

[[gnu::used]] inline int celrast_next_macro_token(TokenStream* body, glslang::TParseContextBase& parser,
                                                  glslang::TPpToken* token) {
  if (!GlslangLimits::current->may_expand_at(parser.getCurrentLoc())) {
    parser.getScanner()->setEndOfInput();
    return glslang::EndOfInput;
  }
  const int kind = body->getToken(parser, token);
  if (kind != glslang::EndOfInput) {  // At the end of a body, `token` still holds the one before.
    GlslangLimits::current->count_macro_token(*token);
  }
  return kind;
}

[[gnu::used]] inline void celrast_push_macro_argument(glslang::TPpContext* preprocessor, TokenStream& argument,
                                                      bool pasting) {
  auto& tokens = argument.*&OpenTokenStream::stream;
  glslang::TPpToken token;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    tokens[i].get(token);
    if (!GlslangLimits::current->count_macro_token(token)) {
      tokens.clear();
    }
  }
  (preprocessor->*&OpenPreprocessor::pushTokenStreamInput)(argument, pasting);
}

[[gnu::used]] inline int celrast_next_token(glslang::TPpContext* preprocessor, glslang::TPpToken& token) {
  const int kind = preprocessor->tokenize(token);
  return GlslangLimits::current->may_parse(kind, token) ? kind : glslang::EndOfInput;
}

[[gnu::used]] inline void* celrast_pool_allocate(glslang::TPoolAllocator* pool, std::size_t bytes) {
  if (GlslangLimits::current != nullptr) {
    GlslangLimits::current->count_memory(bytes);
  }
  return pool->allocate(bytes);
}
}

}  // namespace celrast::compiler
