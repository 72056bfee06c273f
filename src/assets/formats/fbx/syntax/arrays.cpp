#include "assets/formats/fbx/syntax/arrays.h"

#include <algorithm>
#include <charconv>

#include "assets/formats/common/lines.h"
#include "base/base64.h"
#include "base/bytes.h"
#include "base/inflate.h"
#include "base/limits.h"
#include "base/text.h"

namespace celrast::fbx {
namespace {

[[noreturn]] void refuse_length(const RecordTree& tree, std::string_view record, const Field& array) {
  tree.fail(record.data(), "the array " + quote(record) + " claims " + std::to_string(array.integer) +
                               " numbers, which is more than it holds");
}

/// A number that T cannot hold becomes its lowest value if T is whole, and an infinity otherwise.
template <class T, class From>
T converted(From value) {
  if constexpr (std::is_integral_v<T> && !std::is_integral_v<From>) {
    constexpr T kLowest = std::numeric_limits<T>::lowest();
    return std::abs(value) < -static_cast<From>(kLowest) ? static_cast<T>(value) : kLowest;
  } else if constexpr (std::is_same_v<T, float> && std::is_same_v<From, double>) {
    return std::abs(value) <= std::numeric_limits<T>::max() ? static_cast<T>(value)
                                                            : std::numeric_limits<T>::infinity();
  } else {
    return static_cast<T>(value);
  }
}

std::string inflated(const RecordTree& tree, const Record& record, const Field& array) {
  std::string bytes(array.integer * element_bytes(array.element), '\0');
  const Inflated result = inflate_exactly(array.bytes, bytes.data(), bytes.size());
  if (result == Inflated::kTooShort) {
    refuse_length(tree, record.name, array);
  }
  if (result == Inflated::kDamaged) {
    tree.fail(record, "the compressed array " + quote(record.name) + " is damaged");
  }
  return bytes;
}

template <class T>
std::vector<T> decode_binary(const RecordTree& tree, const Record& record, const Field& array) {
  const bool deflated = array.type == Field::Type::kDeflatedArray && array.integer > 0;
  const std::string unpacked = deflated ? inflated(tree, record, array) : "";
  const char* const bytes = deflated ? unpacked.data() : array.bytes.data();
  const std::endian order = tree.big_endian ? std::endian::big : std::endian::little;
  std::vector<T> values(array.integer);
  const auto decode = [&]<class From>(From /*type*/) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = converted<T>(load<From>(bytes + i * sizeof(From), order));
    }
  };
  switch (array.element) {
    case 'f':
      decode(float{});
      break;
    case 'd':
      decode(double{});
      break;
    case 'i':
      decode(std::int32_t{});
      break;
    case 'l':
      decode(std::int64_t{});
      break;
    default:
      decode(std::uint8_t{});
  }
  return values;
}

template <class T>
std::vector<T> decode_digits(const RecordTree& tree, const Record& record, const Field& array) {
  std::vector<T> values;
  values.reserve(array.integer);
  const auto separates = [](char c) { return c == ',' || is_blank(c); };
  const char* const end = array.bytes.data() + array.bytes.size();
  for (const char* at = array.bytes.data(); (at = std::find_if_not(at, end, separates)) != end;) {
    std::conditional_t<std::is_integral_v<T>, std::int64_t, double> plain = 0;
    if (const auto [stop, error] = std::from_chars(at, end, plain);
        error == std::errc() && (stop == end || separates(*stop))) {
      values.push_back(converted<T>(plain));
      at = stop;
    } else if (*at == ';') {
      at = std::find_if(at, end, [](char c) { return c == '\n' || c == '\r'; });
    } else if (Keyword({at, end}).starts_with("a:")) {
      at += 2;
    } else {
      const std::string_view word(at, std::find_if(at, end, separates));
      const std::optional<double> value = parse_number(word);
      if (!value) {
        tree.fail(at, "the array " + quote(record.name) + " has " + quote(word) + ", which is not a number");
      }
      values.push_back(converted<T>(*value));
      at += word.size();
    }
  }
  if (std::ssize(values) < array.integer) {
    refuse_length(tree, record.name, array);
  }
  return values;
}

}  // namespace

std::size_t element_bytes(char element) {
  switch (element) {
    case 'b':
    case 'c':
      return 1;
    case 'f':
    case 'i':
      return 4;
    case 'd':
    case 'l':
      return 8;
    default:
      return 0;
  }
}

void check_claimed_length(const RecordTree& tree, std::string_view record, const Field& array) {
  constexpr std::size_t kBestDeflateRatio = 1032;
  const std::size_t size = array.bytes.size();
  const std::size_t room = array.type == Field::Type::kTextArray ? (size + 1) / 2
                           : array.type == Field::Type::kRawArray
                               ? size / element_bytes(array.element)
                               : size * kBestDeflateRatio / element_bytes(array.element);
  if (static_cast<std::uint64_t>(array.integer) > room) {
    refuse_length(tree, record, array);
  }
  if (static_cast<std::uint64_t>(array.integer) > limits::kFileBytes / sizeof(double)) {
    tree.fail(record.data(), "the array " + quote(record) + " would unpack to more than the limit of 2 GiB");
  }
}

std::int64_t array_length(const Record& record) {
  const std::span<const Field> fields = record.fields;
  return !fields.empty() && fields[0].type >= Field::Type::kRawArray ? fields[0].integer : std::ssize(fields);
}

template <class T>
std::vector<T> read_array(const RecordTree& tree, const Record& record) {
  if (!record.fields.empty() && record.fields[0].type >= Field::Type::kRawArray) {
    const Field& array = record.fields[0];
    return array.type == Field::Type::kTextArray ? decode_digits<T>(tree, record, array)
                                                 : decode_binary<T>(tree, record, array);
  }
  std::vector<T> values;
  for (const Field& field : record.fields) {
    values.push_back(field.type == Field::Type::kReal ? converted<T>(field.real) : converted<T>(field.integer));
  }
  return values;
}

template std::vector<float> read_array(const RecordTree&, const Record&);
template std::vector<double> read_array(const RecordTree&, const Record&);
template std::vector<std::int32_t> read_array(const RecordTree&, const Record&);
template std::vector<std::int64_t> read_array(const RecordTree&, const Record&);

std::vector<Double3> read_vectors(const RecordTree& tree, const Record& record) {
  const std::vector<double> numbers = read_array<double>(tree, record);
  std::vector<Double3> vectors(numbers.size() / 3);
  for (std::size_t i = 0; i < vectors.size(); ++i) {
    vectors[i] = {numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]};
  }
  return vectors;
}

std::string read_content(const RecordTree& tree, const Record& record) {
  std::string content;
  for (std::size_t piece = 0; piece < record.fields.size(); ++piece) {
    if (tree.is_binary()) {
      content += record.text(piece);
    } else {
      content += decode_base64(record.text(piece));
    }
  }
  return content;
}

}  // namespace celrast::fbx
