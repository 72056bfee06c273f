// A record is `Name: value, value { children }`, an array is `Name: *length { a: 1,2,3 }`, and `;` starts a comment.
#include "assets/formats/fbx/syntax/parse_text.h"

#include <algorithm>
#include <charconv>

#include "assets/formats/common/lines.h"
#include "assets/formats/fbx/syntax/arrays.h"
#include "base/text.h"

namespace celrast::fbx {
namespace {

/// Found before the file is parsed, since older versions have another syntax. 0 if the file does not say.
int stated_version(std::string_view file) {
  const std::string start = lower_case(file.substr(0, 8192));
  const std::string_view text = start;
  int version = 0;
  if (const std::size_t at = text.find("fbxversion:"); at != std::string_view::npos) {
    const std::string_view digits = trim(text.substr(at + std::string_view("fbxversion:").size()));
    std::from_chars(digits.data(), digits.data() + digits.size(), version);
  } else if (text.starts_with("; fbx ") && text.size() > 8 && text[7] == '.') {
    version = 1000 * (text[6] - '0') + 100 * (text[8] - '0');
  }
  return version;
}

class TextParser {
 public:
  explicit TextParser(RecordTree& tree) : tree_(tree), rest_(tree.bytes()) {}

  void parse() && {
    tree_.version = stated_version(rest_);
    if (tree_.version == 0 && lower_case(rest_).find("objects:") == std::string::npos) {
      tree_.fail(nullptr, "not an FBX model: it has neither the header of a binary one nor that of a text one");
    }
    tree_.version = tree_.version == 0 ? 7400 : tree_.version;
    check_version(tree_);
    while (skip_to_token()) {
      if (rest_.front() != '}') {
        read_record();
      } else if (tree_.depth() > 0) {
        rest_.remove_prefix(1);
        tree_.close();
      } else {
        tree_.fail(rest_.data(), "this } closes nothing");
      }
    }
    if (tree_.depth() > 0) {
      cut_short();
    }
    tree_.finish();
  }

 private:
  [[noreturn]] void cut_short() const {
    tree_.fail(tree_.bytes().data() + tree_.bytes().size(), "the file ends inside a record; it is cut short");
  }

  /// False at the end of the file.
  bool skip_to_token() {
    while (!rest_.empty()) {
      if (rest_.front() == ';') {
        rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size()));
      } else if (is_blank(rest_.front()) || rest_.front() == ',' || rest_.front() == '\0') {
        rest_.remove_prefix(1);
      } else {
        return true;
      }
    }
    return false;
  }

  std::string_view next_word() const {
    const auto ends_word = [](char c) {
      return is_blank(c) || c == ',' || c == ':' || c == '{' || c == '}' || c == ';';
    };
    return {rest_.begin(), std::find_if(rest_.begin(), rest_.end(), ends_word)};
  }

  bool is_name(std::string_view word) const { return rest_.substr(word.size()).starts_with(':'); }

  /// Takes what lies between the first character and `closer`.
  std::string_view take_enclosed(char closer) {
    const std::size_t end = rest_.find(closer, 1);
    if (end == std::string_view::npos) {
      cut_short();
    }
    const std::string_view inside = rest_.substr(1, end - 1);
    rest_.remove_prefix(end + 1);
    return inside;
  }

  /// Leaves the record open if it has children.
  void read_record() {
    const std::string_view name = next_word();
    if (name.size() == rest_.size()) {
      cut_short();
    }
    if (name.empty() || !is_name(name)) {
      tree_.fail(rest_.data(), "expected a record's name and a colon, but found " +
                                   quote(rest_.substr(0, std::max<std::size_t>(name.size(), 1))));
    }
    rest_.remove_prefix(name.size() + 1);
    tree_.open(name);
    while (skip_to_token() && rest_.front() != '}') {
      if (rest_.front() == '{') {
        rest_.remove_prefix(1);
        return;
      }
      if (rest_.front() == '"') {
        tree_.add({.type = Field::Type::kString, .bytes = take_enclosed('"')});
        continue;
      }
      const std::string_view word = next_word();
      if (is_name(word)) {
        break;
      }
      rest_.remove_prefix(word.size());
      tree_.add(word.starts_with('*') ? read_array(name, word) : read_scalar(word));
    }
    tree_.close();
  }

  static Field read_scalar(std::string_view word) {
    const char* const end = word.data() + word.size();
    if (std::int64_t value = 0; std::from_chars(word.data(), end, value) == std::from_chars_result{end, std::errc()}) {
      return {.integer = value, .real = static_cast<double>(value)};
    }
    // Some exporters write identifiers unsigned.
    if (std::uint64_t value = 0; std::from_chars(word.data(), end, value) == std::from_chars_result{end, std::errc()}) {
      return {.integer = static_cast<std::int64_t>(value), .real = static_cast<double>(value)};
    }
    const std::optional<double> value = parse_number(word);
    return value ? real_field(*value) : Field{.type = Field::Type::kString, .bytes = word};
  }

  Field read_array(std::string_view record, std::string_view length) {
    Field field = read_scalar(length.substr(1));
    if (!skip_to_token()) {
      cut_short();
    }
    if (field.type != Field::Type::kInteger || field.integer < 0 || rest_.front() != '{') {
      tree_.fail(record.data(), "the array " + quote(record) + " needs a length and a {");
    }
    field.type = Field::Type::kTextArray;
    field.bytes = take_enclosed('}');
    check_claimed_length(tree_, record, field);
    return field;
  }

  RecordTree& tree_;
  std::string_view rest_;
};

}  // namespace

void parse_text(RecordTree& tree) { TextParser(tree).parse(); }

}  // namespace celrast::fbx
