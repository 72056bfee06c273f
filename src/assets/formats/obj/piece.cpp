#include "assets/formats/obj/piece.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <istream>

#include "assets/formats/common/lines.h"
#include "assets/formats/obj/tinyobj.h"
#include "assets/mesh/topology.h"
#include "assets/mesh/wires.h"
#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::obj {
namespace {

enum class Keyword { kPosition, kUv, kNormal, kFace, kOther };

/// Of a line from Lines, which has a line feed after it.
Keyword keyword_of(std::string_view line) {
  const char* text = line.data();
  const int first = text[0] | ' ';  // In lower case.
  if (is_blank(text[1])) {
    return first == 'v' ? Keyword::kPosition : (first == 'f' ? Keyword::kFace : Keyword::kOther);
  }
  const int second = text[1] | ' ';
  if (first != 'v' || !is_blank(text[2])) {
    return Keyword::kOther;
  }
  return second == 't' ? Keyword::kUv : (second == 'n' ? Keyword::kNormal : Keyword::kOther);
}

std::size_t count_words(std::string_view line) {
  std::uint32_t words = 1;
  for (std::size_t i = 1; i < line.size(); ++i) {
    words += static_cast<std::uint32_t>(static_cast<std::uint8_t>(line[i - 1]) <= ' ') &
             static_cast<std::uint32_t>(static_cast<std::uint8_t>(line[i]) > ' ');
  }
  return words;
}

/// Hands tinyobjloader one cleaned line of geometry at a time, so that what it calls back with is known to be of that
/// line. The statements with names, which it would cut at spaces or lose, are kept aside.
class Parser : private std::streambuf {
 public:
  Parser(std::string text, const std::string& file, const Counts& before, const Counts& after, Attributes& attributes)
      : lines_(std::move(text), before.lines),
        all_plain_(is_plain(lines_.text())),
        file_(file),
        first_position_(before.positions),
        read_(before),
        end_(after),
        attributes_(attributes) {
    piece_.face_sizes.reserve(after.faces - before.faces);
    piece_.corners.reserve(3 * (after.faces - before.faces));
  }

  Piece parse() && {
    tinyobj::callback_t callbacks;
    callbacks.vertex_cb = [](void* user, double x, double y, double z, double /*w*/) {
      Parser& parser = *static_cast<Parser*>(user);
      parser.attributes_.positions[parser.advance(&Counts::positions)] = {x, y, z};
    };
    callbacks.texcoord_cb = [](void* user, double u, double v, double /*w*/) {
      Parser& parser = *static_cast<Parser*>(user);
      parser.attributes_.uvs[parser.advance(&Counts::uvs)] = {static_cast<float>(u), static_cast<float>(v)};
    };
    callbacks.normal_cb = [](void* user, double x, double y, double z) {
      Parser& parser = *static_cast<Parser*>(user);
      parser.attributes_.normals[parser.advance(&Counts::normals)] = to_float({x, y, z});
    };
    callbacks.index_cb = [](void* user, tinyobj::index_t* corners, int count) {
      static_cast<Parser*>(user)->add_face({corners, static_cast<std::size_t>(count)});
    };
    std::istream stream(this);
    tinyobj::LoadObjWithCallback(stream, callbacks, this);
    return std::move(piece_);
  }

 private:
  [[noreturn]] void fail(const std::string& message) const {
    throw Error(file_ + ":" + std::to_string(lines_.number()) + ": " + message);
  }

  void note(const char* message) { piece_.notes.try_emplace(message, lines_.number()); }

  int_type underflow() override {
    for (std::string_view line = lines_.next(); !line.empty(); line = lines_.next()) {
      Keyword keyword = keyword_of(line);
      wire_ = attributes_.wires && is_blank(line.data()[1]) ? line[0] : '\0';
      if (wire_ == 'l' || wire_ == 'p') {
        keyword = Keyword::kFace;
      } else if (keyword == Keyword::kOther) {
        add_statement(line);
        continue;
      }
      const bool ready = line.size() > 2 && (all_plain_ || is_plain(line));
      if (!ready || (keyword == Keyword::kPosition && !check_position(line))) {
        line = keyword == Keyword::kFace ? clean_face(line) : clean_numbers(line);
        if (keyword == Keyword::kPosition && !check_position(line)) {
          fail("a vertex needs three numbers");
        }
      }
      char* begin = const_cast<char*>(line.data());  // The stream only reads it.
      setg(begin, begin, begin + line.size() + 1);
      return traits_type::to_int_type(*begin);
    }
    return traits_type::eof();
  }

  void add_statement(std::string_view line) {
    using enum Statement::Kind;
    constexpr std::array<std::pair<std::string_view, Statement::Kind>, 5> kKinds{
        {{"mtllib", kLibrary}, {"usemtl", kMaterial}, {"o", kObject}, {"g", kGroup}, {"s", kSmoothing}}};
    if (line.starts_with('#')) {
      return;
    }
    const std::string keyword = lower_case(take_word(line));
    for (const auto& [name, kind] : kKinds) {
      if (keyword == name) {
        piece_.statements.push_back({kind, std::string(line), piece_.face_sizes.size(), piece_.triangles});
      }
    }
    if (keyword == "l" || keyword == "p") {
      note(kWiresWarning);
    } else if (keyword == "surf" || keyword == "curv") {
      note("free-form curves and surfaces are not drawn; export them as polygons");
    }
  }

  double number(std::string_view word) {
    bool decimal_comma = false;
    const std::optional<double> value = parse_number(word, decimal_comma);
    if (!value) {
      fail(quote(word) + " is not a number");
    }
    if (decimal_comma) {
      note(kDecimalCommaWarning);
    }
    return *value;
  }

  std::string_view clean_numbers(std::string_view line) {
    line = without_comment(line);
    cleaned_ = lower_case(take_word(line)) + ' ';
    while (!line.empty()) {
      // tinyobjloader reads "nan" as 0, where it should spoil the vertex.
      const double value = number(take_word(line));
      std::array<char, 32> digits{};
      cleaned_.append(digits.data(),
                      std::to_chars(digits.begin(), digits.end(), std::isfinite(value) ? value : 1e30).ptr);
      cleaned_ += ' ';
    }
    cleaned_ += '\n';
    return {cleaned_.data(), cleaned_.size() - 1};
  }

  std::string_view clean_face(std::string_view line) {
    line = without_comment(line.substr(1));
    cleaned_ = "f ";
    if (line.empty()) {
      add_face({});
    }
    while (!line.empty()) {
      const std::string_view word = take_word(line);
      if (word.find_first_not_of("0123456789+-/") != std::string_view::npos) {
        fail(quote(word) + " is not a corner of a face, such as 1, 1/2, 1//3 or 1/2/3");
      }
      cleaned_.append(word) += ' ';
    }
    cleaned_ += '\n';
    return {cleaned_.data(), cleaned_.size() - 1};
  }

  /// Whether a position has enough numbers. Keeps its colour, for which tinyobjloader has no callback.
  bool check_position(std::string_view line) {
    const std::size_t numbers = count_words(line) - 1;
    if (numbers >= 6) {
      for (int skipped = 0; skipped < 4; ++skipped) {
        take_word(line);
      }
      piece_.colors.resize(read_.positions - first_position_, {-1, -1, -1});
      piece_.colors.push_back(to_float({number(take_word(line)), number(take_word(line)), number(take_word(line))}));
    }
    return numbers >= 3;
  }

  std::size_t advance(std::size_t Counts::*count) {
    if (read_.*count == end_.*count) {
      fail("the file changed while it was being read");
    }
    return (read_.*count)++;
  }

  /// A negative index counts back from the last one read.
  static std::uint32_t resolve(std::int64_t index, std::size_t read, std::size_t total) {
    const auto place = static_cast<std::size_t>(index < 0 ? static_cast<std::int64_t>(read) + index : index - 1);
    return place < total ? static_cast<std::uint32_t>(place) : kNoIndex;
  }

  void add_face(std::span<const tinyobj::index_t> corners) {
    if (wire_ == 'l' || wire_ == 'p') {
      const std::size_t step = wire_ == 'l' ? 1 : 0;
      for (std::size_t i = step; i < corners.size(); ++i) {
        add_polygon(std::array{corners[i - step], corners[i], corners[i]});
      }
    } else {
      add_polygon(corners);
    }
  }

  void add_polygon(std::span<const tinyobj::index_t> corners) {
    if (corners.size() < 3) {
      note("faces with fewer than three corners are not drawn");
      return;
    }
    if (corners.size() > limits::kFaceCorners) {
      fail("the face has " + std::to_string(corners.size()) + " corners; the limit is " +
           std::to_string(limits::kFaceCorners));
    }
    for (const tinyobj::index_t& given : corners) {
      const Corner corner{resolve(given.vertex_index, read_.positions, attributes_.positions.size()),
                          resolve(given.texcoord_index, read_.uvs, attributes_.uvs.size()),
                          resolve(given.normal_index, read_.normals, attributes_.normals.size())};
      if (corner.position == kNoIndex) {
        fail("the face uses vertex " + std::to_string(given.vertex_index) + ", but " +
             (given.vertex_index == 0  ? "vertices are numbered from 1"
              : given.vertex_index < 0 ? "only " + std::to_string(read_.positions) + " come before it"
                                       : "the file has " + std::to_string(attributes_.positions.size())));
      }
      if ((corner.uv == kNoIndex && given.texcoord_index != 0) ||
          (corner.normal == kNoIndex && given.normal_index != 0)) {
        note("faces use texture coordinates or normals that the file does not have; did without them");
      }
      piece_.corners.add(corner.position, corner.uv, corner.normal);
    }
    piece_.face_sizes.push_back(static_cast<std::uint32_t>(corners.size()));
    piece_.triangles += corners.size() - 2;
  }

  Lines lines_;
  bool all_plain_;
  const std::string& file_;
  std::size_t first_position_;
  Counts read_;
  Counts end_;
  Attributes& attributes_;
  std::string cleaned_;
  char wire_ = 0;  ///< The keyword of the line in hand, if points and lines are drawn.
  Piece piece_;
};

}  // namespace

Counts count_piece(std::string text) {
  if (const std::optional<Counts> counts = count_regular_lines(text)) {
    return *counts;
  }
  Lines lines(std::move(text));
  std::array<std::size_t, 5> found{};
  for (std::string_view line = lines.next(); !line.empty(); line = lines.next()) {
    ++found[static_cast<std::size_t>(keyword_of(line))];
  }
  return {lines.lines_read(), found[0], found[1], found[2], found[3]};
}

Piece parse_piece(std::string text, const std::string& file, const Counts& before, const Counts& after,
                  Attributes& attributes) {
  return Parser(std::move(text), file, before, after, attributes).parse();
}

}  // namespace celrast::obj
