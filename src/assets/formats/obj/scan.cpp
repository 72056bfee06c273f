#include "assets/formats/obj/scan.h"

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string>

namespace celrast::obj {
namespace {

/// Sixteen letters in the compiler's own vectors. A comparison gives -1 where it holds, and otherwise 0.
using Letters = std::int8_t __attribute__((vector_size(16)));

Letters letters_at(const char* at) {
  Letters letters;
  std::memcpy(&letters, at, sizeof letters);
  return letters;
}

Letters are_plain(Letters l) {
  return ((l >= '-') & (l <= '9')) | (l == ' ') | (l == '\n') | (l == '\r') | (l == '\t') | (l == '+') | (l == 'e') |
         (l == 'v') | (l == 't') | (l == 'n') | (l == 'f');
}

std::size_t sum_of_lanes(Letters lanes) {
  std::size_t sum = 0;
  for (const std::uint8_t lane : std::bit_cast<std::array<std::uint8_t, sizeof lanes>>(lanes)) {
    sum += lane;
  }
  return sum;
}

/// Counts line feeds, and the keywords that follow them.
class LineTally {
 public:
  /// Looks at `steps` times sixteen letters, and reads three more.
  void add(const char* at, std::size_t steps) {
    constexpr std::size_t kMostSteps = 127;  // What a lane can count.
    while (steps > 0) {
      Letters lines{};
      Letters positions{};
      Letters uvs{};
      Letters normals{};
      Letters faces{};
      Letters odd{};
      for (std::size_t step = 0; step < kMostSteps && steps > 0; ++step, --steps, at += sizeof(Letters)) {
        const Letters here = letters_at(at);
        const Letters first = letters_at(at + 1);
        const Letters second = letters_at(at + 2);
        const Letters feed = here == '\n';
        const Letters vertex = feed & (first == 'v');
        const Letters attribute = vertex & (letters_at(at + 3) == ' ');
        lines -= feed;
        positions -= vertex & (second == ' ');
        uvs -= attribute & (second == 't');
        normals -= attribute & (second == 'n');
        faces -= feed & (first == 'f') & (second == ' ');
        odd |= (here == '\\') | ((here == '\r') & (first != '\n'));
      }
      counts.lines += sum_of_lanes(lines);
      counts.positions += sum_of_lanes(positions);
      counts.uvs += sum_of_lanes(uvs);
      counts.normals += sum_of_lanes(normals);
      counts.faces += sum_of_lanes(faces);
      irregular = irregular || sum_of_lanes(odd) > 0;
    }
  }

  /// The same for a few letters that have nothing after them.
  void add_copy(std::string_view text, std::size_t looked_at) {
    std::array<char, 3 * sizeof(Letters)> padded{};
    // They are placed so that the part to look at ends with the second step.
    text.copy(&padded[2 * sizeof(Letters) - looked_at], text.size());
    add(padded.data(), 2);
  }

  Counts counts;
  bool irregular = false;
};

}  // namespace

bool is_plain(std::string_view text) {
  Letters rest = Letters{} + ' ';
  std::memcpy(&rest, text.data(), text.size() % sizeof(Letters));
  Letters plain = are_plain(rest);
  for (std::size_t at = text.size() % sizeof(Letters); at < text.size(); at += sizeof(Letters)) {
    plain &= are_plain(letters_at(&text[at]));
  }
  const auto [low, high] = std::bit_cast<std::array<std::int64_t, 2>>(plain);
  return (low & high) == -1;
}

std::optional<Counts> count_regular_lines(std::string_view text) {
  constexpr std::size_t kLookAhead = 3;
  if (text.size() < kLookAhead || !text.ends_with('\n')) {
    return std::nullopt;
  }
  // Each line is counted by the line feed before it, so the first is given one, and the last's own is left out.
  LineTally tally;
  tally.add_copy(std::string(1, '\n').append(text, 0, kLookAhead), 1);
  const std::size_t steps = (text.size() - kLookAhead) / sizeof(Letters);
  tally.add(text.data(), steps);
  text.remove_prefix(steps * sizeof(Letters));
  tally.add_copy(text, text.size() - 1);
  const Counts& counts = tally.counts;
  const bool all_known = counts.lines == counts.positions + counts.uvs + counts.normals + counts.faces;
  return all_known && !tally.irregular ? std::optional(counts) : std::nullopt;
}

}  // namespace celrast::obj
