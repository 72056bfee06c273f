// Compiled alone, and not linked, so that its arithmetic follows the project's flags on every processor.

#include <cstddef>
#include <cstdint>
#include <istream>
#include <limits>
#include <string>

// It calls these for every number. Inline, they take a third off the time to read a large file. Unlike the C
// library's, this atoi neither wraps round nor skips spaces, which in "f 1/1/ 2/2/" would take the 2 for a normal.
namespace celrast_tinyobj {

inline int atoi(const char* text) {
  const bool negative = *text == '-';
  text += negative || *text == '+' ? 1 : 0;
  std::int64_t value = 0;
  for (; *text >= '0' && *text <= '9'; ++text) {
    value = 10 * value + (*text - '0');
    if (value > std::numeric_limits<int>::max()) [[unlikely]] {
      return negative ? -std::numeric_limits<int>::max() : std::numeric_limits<int>::max();
    }
  }
  return static_cast<int>(negative ? -value : value);
}

/// Whether a letter is one of a string literal's, or its final zero.
template <std::size_t N>
bool is_among(char letter, const char (&letters)[N]) {
  bool found = false;
  for (const char other : letters) {
    found = found || letter == other;
  }
  return found;
}

template <std::size_t N>
std::size_t strspn(const char* text, const char (&letters)[N]) {
  std::size_t length = 0;
  while (text[length] != '\0' && is_among(text[length], letters)) {
    ++length;
  }
  return length;
}

template <std::size_t N>
std::size_t strcspn(const char* text, const char (&letters)[N]) {
  std::size_t length = 0;
  while (!is_among(text[length], letters)) {
    ++length;
  }
  return length;
}

/// Its own reader of lines copies a letter at a time, to cope with line ends that it is never given here. The macro
/// below adds an argument to its calls, and they choose this one.
struct WholeLine {};
inline void safeGetline(std::istream& stream, std::string& line,
                        WholeLine /*tag*/) {  // NOLINT(readability-identifier-naming)
  std::getline(stream, line);
}

}  // namespace celrast_tinyobj

#pragma GCC diagnostic ignored "-Wunused-function"
#define safeGetline(stream, line) safeGetline(stream, line, WholeLine())
#define TINYOBJLOADER_IMPLEMENTATION
#include "assets/formats/obj/tinyobj.h"
