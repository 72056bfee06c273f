// A record is: the offset of its end, the number of its fields, their size, its name, the fields, and then its
// children, closed by a record of zeros. The first three have 32 bits before FBX 7.5 and 64 from then on.
#include "assets/formats/fbx/syntax/parse_binary.h"

#include <algorithm>

#include "assets/formats/fbx/syntax/arrays.h"
#include "base/bytes.h"
#include "base/text.h"

namespace celrast::fbx {
namespace {

class BinaryParser {
 public:
  explicit BinaryParser(RecordTree& tree) : tree_(tree), bytes_(tree.bytes()), limit_(bytes_.size()) {}

  void parse() && {
    take(22);
    tree_.big_endian = number<std::uint8_t>() == 1;
    tree_.version = number<std::int32_t>();
    check_version(tree_);
    // What follows the last record is a footer that says nothing of the model.
    while (read_record(bytes_.size())) {
    }
    tree_.finish();
  }

 private:
  std::string_view take(std::uint64_t count) {
    if (count > limit_ - at_) {
      tree_.fail(bytes_.data() + at_, limit_ == bytes_.size() ? "the file ends too soon; it is cut short"
                                                              : "a value runs past the end of its record");
    }
    at_ += count;
    return bytes_.substr(at_ - count, count);
  }

  template <class T>
  T number() {
    return load<T>(take(sizeof(T)).data(), tree_.big_endian ? std::endian::big : std::endian::little);
  }

  std::uint64_t size() { return tree_.version >= 7500 ? number<std::uint64_t>() : number<std::uint32_t>(); }

  /// False for the record of zeros.
  bool read_record(std::size_t parent_end) {
    limit_ = parent_end;
    const std::uint64_t end = size();
    const std::uint64_t field_count = size();
    size();
    const std::string_view name = take(number<std::uint8_t>());
    if (end == 0) {
      return false;
    }
    if (end < at_ || end > parent_end) {
      tree_.fail(name.data(), "the record " + quote(name) +
                                  (end > bytes_.size() ? " runs past the end of the file, which is cut short"
                                                       : " does not fit in its place; the file is damaged"));
    }
    limit_ = end;
    tree_.open(name);
    for (std::uint64_t i = 0; i < field_count; ++i) {
      tree_.add(read_field(name));
    }
    while (at_ < end && read_record(end)) {
    }
    at_ = end;
    tree_.close();
    return true;
  }

  Field read_field(std::string_view record) {
    const auto whole = [](std::int64_t value) { return Field{.integer = value, .real = static_cast<double>(value)}; };
    switch (const char type = number<char>(); type) {
      case 'B':
      case 'C':
      case 'Z':
        return whole(number<std::uint8_t>());
      case 'Y':
        return whole(number<std::int16_t>());
      case 'I':
        return whole(number<std::int32_t>());
      case 'L':
        return whole(number<std::int64_t>());
      case 'F':
        return real_field(number<float>());
      case 'D':
        return real_field(number<double>());
      case 'R':
      case 'S':
        return {.type = Field::Type::kString, .bytes = take(number<std::uint32_t>())};
      default:
        return read_array(record, type);
    }
  }

  Field read_array(std::string_view record, char element) {
    if (element_bytes(element) == 0) {
      tree_.fail(record.data(), "the record " + quote(record) + " has a value of no known type; the file is damaged");
    }
    const auto count = number<std::uint32_t>();
    const auto encoding = number<std::uint32_t>();
    if (encoding > 1) {
      tree_.fail(record.data(), "the array " + quote(record) + " is packed in an unknown way; the file is damaged");
    }
    const Field field{encoding == 0 ? Field::Type::kRawArray : Field::Type::kDeflatedArray, element, count, 0,
                      take(number<std::uint32_t>())};
    check_claimed_length(tree_, record, field);
    return field;
  }

  RecordTree& tree_;
  std::string_view bytes_;
  std::size_t at_ = 0;
  std::size_t limit_;  ///< The end of the record in hand.
};

}  // namespace

void parse_binary(RecordTree& tree) { BinaryParser(tree).parse(); }

}  // namespace celrast::fbx
