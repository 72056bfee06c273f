// Compiled alone, and not linked, so that its arithmetic follows the project's flags on every processor.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <fstream>
#include <limits>
#include <sstream>
#include <string>

// It calls these for every number. Inline, they take a third off the time to read a large file. Unlike the C
// library's, this atoi neither wraps round nor skips spaces, which in "f 1/1/ 2/2/" would take the 2 for a normal.
namespace celrast_tinyobj {

/// It moves `text` past the digits, which tinyobjloader would otherwise scan a second time.
[[gnu::always_inline]] inline int atoi(const char*& text) {
  const bool negative = *text == '-';
  text += negative || *text == '+' ? 1 : 0;
  const char* at = text;
  while (*at == '0') {
    ++at;
  }
  const char* const first = at;
  std::uint64_t digits = 0;
  for (; *at >= '0' && *at <= '9'; ++at) {
    digits = 10 * digits + (*at - '0');
  }
  text = at;
  constexpr std::uint64_t kLargest = std::numeric_limits<int>::max();
  const auto value = static_cast<int>(at - first > 10 ? kLargest : std::min(digits, kLargest));
  return negative ? -value : value;
}

/// Whether a letter is one of a string literal's, or its final zero. The literals have only spaces and punctuation.
template <std::size_t N>
[[gnu::always_inline]] inline bool is_among(char letter, const char (&letters)[N]) {
  if (letter >= '0') {
    return false;
  }
  bool found = false;
  for (const char other : letters) {
    found = found || letter == other;
  }
  return found;
}

template <std::size_t N>
[[gnu::always_inline]] inline std::size_t strspn(const char* text, const char (&letters)[N]) {
  std::size_t length = 0;
  while (text[length] != '\0' && is_among(text[length], letters)) {
    ++length;
  }
  return length;
}

template <std::size_t N>
[[gnu::always_inline]] inline std::size_t strcspn(const char* text, const char (&letters)[N]) {
  std::size_t length = 0;
  while (!is_among(text[length], letters)) {
    ++length;
  }
  return length;
}

/// Reaches the letters in any stream's buffer.
struct BufferAccess : std::streambuf {
  /// The streams that tinyobjloader is given always have the whole of their next line there.
  static void take_line(std::streambuf& buffer, std::string& line) {
    const char* const start = (buffer.*&BufferAccess::gptr)();
    const std::string_view rest(start, (buffer.*&BufferAccess::egptr)() - start);
    const std::size_t size = std::min(rest.find('\n'), rest.size());
    line.assign(start, size);
    (buffer.*&BufferAccess::gbump)(static_cast<int>(std::min(size + 1, rest.size())));
  }
};

/// Its own reader of lines copies a letter at a time, to cope with line ends that it is never given here. The macro
/// below adds an argument to its calls, and they choose this one.
struct WholeLine {};
// NOLINTNEXTLINE(readability-identifier-naming)
inline void safeGetline(std::istream& stream, std::string& line, WholeLine /*tag*/) {
  BufferAccess::take_line(*stream.rdbuf(), line);
}

}  // namespace celrast_tinyobj

#pragma GCC diagnostic ignored "-Wunused-function"
#define safeGetline(stream, line) safeGetline(stream, line, WholeLine())
// The same letter, without the checks that a stream makes first.
#define peek() rdbuf()->sgetc()
#define TINYOBJLOADER_IMPLEMENTATION
#include "assets/formats/obj/tinyobj.h"
