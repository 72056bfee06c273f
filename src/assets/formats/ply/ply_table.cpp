#include "assets/formats/ply/ply_table.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "assets/formats/common/lines.h"
#include "base/bytes.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::ply {
namespace {

struct TypeInfo {
  std::string_view name;
  std::string_view sized_name;
  std::size_t bytes;
  double (*read)(const char*, std::endian);
};

template <class T>
constexpr TypeInfo describe(std::string_view name, std::string_view sized_name) {
  return {name, sized_name, sizeof(T), [](const char* at, std::endian order) -> double { return load<T>(at, order); }};
}

/// In the order of Type.
constexpr std::array kTypes{describe<std::int8_t>("char", "int8"),    describe<std::uint8_t>("uchar", "uint8"),
                            describe<std::int16_t>("short", "int16"), describe<std::uint16_t>("ushort", "uint16"),
                            describe<std::int32_t>("int", "int32"),   describe<std::uint32_t>("uint", "uint32"),
                            describe<float>("float", "float32"),      describe<double>("double", "float64")};

const TypeInfo& info_of(Type type) { return kTypes[static_cast<std::size_t>(type)]; }

}  // namespace

Reader::Reader(std::string file, std::string bytes)
    : file_(std::move(file)), bytes_(decode_text(std::move(bytes), file_)), rest_(bytes_) {
  if (std::string_view start = rest_; lower_case(take_word(start)) != "ply") {
    throw Error(file_ + ": not a PLY model: it does not start with \"ply\"");
  }
  // Binary data may start with a line feed, so the first line says whether one belongs to a line's end.
  const std::size_t first_end = rest_.find_first_of("\r\n");
  const bool lone_returns =
      first_end != std::string_view::npos && rest_[first_end] == '\r' && rest_.substr(first_end + 1, 1) != "\n";
  while (in_header_) {
    last_read_ = bytes_.size() - rest_.size();
    const std::size_t end = rest_.find(lone_returns ? '\r' : '\n');
    if (end == std::string_view::npos) {
      fail("the header has no end_header line");
    }
    read_header_line(trim(rest_.substr(0, end)));
    rest_.remove_prefix(end + 1);
  }
  std::size_t room = rest_.size() + 1;
  for (const Element& element : elements_) {
    std::size_t least_row = 0;
    for (const Property& property : element.properties) {
      least_row += binary_order_ ? info_of(property.length_type.value_or(property.type)).bytes : 2;
    }
    if (element.count > room / std::max<std::size_t>(least_row, 1)) {
      throw Error(file_ + ": the header promises " + std::to_string(element.count) + " of " + quote(element.name) +
                  ", more than the file can hold; it is cut short");
    }
    room -= element.count * least_row;
  }
}

void Reader::read_header_line(std::string_view line) {
  const std::string keyword = lower_case(take_word(line));
  if (keyword == "end_header") {
    in_header_ = false;
  } else if (keyword == "format") {
    const std::string format = lower_case(take_word(line));
    if (format == "binary_little_endian" || format == "binary_big_endian") {
      binary_order_ = format == "binary_big_endian" ? std::endian::big : std::endian::little;
    } else if (format != "ascii") {
      fail("unknown format " + quote(format));
    }
  } else if (keyword == "comment") {
    if (lower_case(take_word(line)) == "texturefile" && !line.empty()) {
      textures_.emplace_back(line);
    }
  } else if (keyword == "element") {
    Element& element = elements_.emplace_back(Element{lower_case(take_word(line))});
    const std::string_view count = take_word(line);
    const auto [stop, error] = std::from_chars(count.data(), count.data() + count.size(), element.count);
    if (error != std::errc() || stop != count.data() + count.size()) {
      fail(quote(count) + " is not a count");
    }
  } else if (keyword == "property") {
    if (elements_.empty()) {
      fail("a property comes before any element");
    }
    Property property;
    std::string_view type = take_word(line);
    if (lower_case(type) == "list") {
      property.length_type = parse_type(take_word(line));
      type = take_word(line);
    }
    property.type = parse_type(type);
    property.name = lower_case(take_word(line));
    elements_.back().properties.push_back(std::move(property));
  }
}

Type Reader::parse_type(std::string_view word) const {
  const std::string name = lower_case(word);
  const auto* type = std::find_if(kTypes.begin(), kTypes.end(),
                                  [&](const TypeInfo& t) { return t.name == name || t.sized_name == name; });
  if (type == kTypes.end()) {
    fail("unknown type " + quote(word));
  }
  return static_cast<Type>(type - kTypes.begin());
}

double Reader::read_value(Type type) {
  last_read_ = bytes_.size() - rest_.size();
  const TypeInfo& info = info_of(type);
  if (rest_.size() < (binary_order_ ? info.bytes : 1)) {
    fail("the file is cut short");
  }
  if (binary_order_) {
    rest_.remove_prefix(info.bytes);
    return info.read(&bytes_[last_read_], *binary_order_);
  }
  const std::string_view word = take_word(rest_);
  const std::optional<double> value = parse_number(word, decimal_comma_);
  if (!value) {
    fail(quote(word) + " is not a number");
  }
  return *value;
}

void Reader::read_row(const Element& element, std::vector<std::vector<double>>& row) {
  row.resize(element.properties.size());
  for (std::size_t i = 0; i < row.size(); ++i) {
    const Property& property = element.properties[i];
    const double length = property.length_type ? read_value(*property.length_type) : 1;
    if (!(length >= 0) || length != std::floor(length)) {
      fail("the length of a list is not a count");
    }
    row[i].clear();
    while (static_cast<double>(row[i].size()) < length) {
      row[i].push_back(read_value(property.type));
    }
  }
}

void Reader::fail(const std::string& message) const {
  if (binary_order_ && !in_header_) {
    throw Error(file_ + ": at byte " + std::to_string(last_read_) + ": " + message);
  }
  const std::string_view before = std::string_view(bytes_).substr(0, last_read_);
  const auto lines =
      std::max(std::count(before.begin(), before.end(), '\n'), std::count(before.begin(), before.end(), '\r'));
  throw Error(file_ + ":" + std::to_string(lines + 1) + ": " + message);
}

}  // namespace celrast::ply
