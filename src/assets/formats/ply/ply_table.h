// The PLY container: elements with typed properties, as text or binary.
#pragma once

#include <bit>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace celrast::ply {

enum class Type { kInt8, kUint8, kInt16, kUint16, kInt32, kUint32, kFloat, kDouble };

struct Property {
  std::string name;  ///< In lower case.
  Type type = Type::kFloat;
  std::optional<Type> length_type;  ///< Of a list.
};

struct Element {
  std::string name;  ///< In lower case.
  std::size_t count = 0;
  std::vector<Property> properties;
};

/// Reads the header, and then the rows of its elements in order. Throws Error.
class Reader {
 public:
  Reader(std::string file, std::string bytes);

  /// No element has more rows than the file has bytes.
  const std::vector<Element>& elements() const { return elements_; }
  /// From the "comment TextureFile" lines.
  const std::vector<std::string>& textures() const { return textures_; }
  bool saw_decimal_comma() const { return decimal_comma_; }

  /// Reads the next row: the values of each property, of which there is one unless it is a list.
  void read_row(const Element& element, std::vector<std::vector<double>>& row);

  /// Names the line, or in binary data the byte, that was read last.
  [[noreturn]] void fail(const std::string& message) const;

 private:
  void read_header_line(std::string_view line);
  Type parse_type(std::string_view word) const;
  double read_value(Type type);

  std::string file_;
  std::string bytes_;
  std::string_view rest_;
  std::size_t last_read_ = 0;
  bool in_header_ = true;
  std::optional<std::endian> binary_order_;
  std::vector<Element> elements_;
  std::vector<std::string> textures_;
  bool decimal_comma_ = false;
};

}  // namespace celrast::ply
