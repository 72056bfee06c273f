// Compiled alone, since it runs for every character and is optimised more than the rest of its folder.
#include "assets/formats/gltf/container/json.h"

// Under a namespace of our own, so that a program may use another copy or version of it.
#define RAPIDJSON_NAMESPACE celrast_rapidjson
#include <rapidjson/error/en.h>
#include <rapidjson/reader.h>

#include <charconv>

#include "assets/formats/common/lines.h"
#include "base/limits.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast::gltf {
namespace {

namespace rapid = celrast_rapidjson;

/// RapidJSON's own conversion can be off in the last bit, so it hands numbers over as text.
double to_number(std::string_view word) {
  constexpr std::size_t kExactDigits = 15;
  std::int64_t whole = 0;
  if (word.size() <= kExactDigits && std::from_chars(word.begin(), word.end(), whole).ptr == word.end()) {
    return static_cast<double>(whole);
  }
  return parse_number(word).value_or(0);
}

/// RapidJSON encodes a lone \uDC00 to \uDFFF as if it were a character.
bool has_surrogate(std::string_view text) {
  return std::adjacent_find(text.begin(), text.end(), [](unsigned char first, unsigned char second) {
           return first == 0xED && second >= 0xA0;
         }) != text.end();
}

/// Takes RapidJSON's calls, whose names it dictates. To return false is to stop.
// NOLINTBEGIN(readability-identifier-naming)
class ValueCollector : public rapid::BaseReaderHandler<rapid::UTF8<>, ValueCollector> {
 public:
  ValueCollector(const char* text, std::vector<JsonValue>& values) : text_(text), values_(values) {}

  bool too_deep() const { return open_.size() > limits::kNesting; }

  bool Null() {
    add(JsonType::kNull);
    return true;
  }
  bool Bool(bool flag) {
    add(flag ? JsonType::kTrue : JsonType::kFalse);
    return true;
  }
  bool RawNumber(const char* start, rapid::SizeType size, bool /*copy*/) {
    add(JsonType::kNumber).number = to_number({start, size});
    return true;
  }
  bool String(const char* start, rapid::SizeType size, bool /*copy*/) {
    add(JsonType::kText).text = locate(start, size);
    return !has_surrogate({start, size});
  }
  bool Key(const char* start, rapid::SizeType size, bool /*copy*/) {
    key_ = locate(start, size);
    return !has_surrogate({start, size});
  }
  bool StartObject() { return open(JsonType::kObject); }
  bool StartArray() { return open(JsonType::kList); }
  bool EndObject(rapid::SizeType /*count*/) { return close(); }
  bool EndArray(rapid::SizeType /*count*/) { return close(); }
  // NOLINTEND(readability-identifier-naming)

 private:
  JsonValue::Text locate(const char* start, rapid::SizeType size) const {
    return {static_cast<std::uint32_t>(start - text_), size};
  }

  JsonValue& add(JsonType type) {
    if (type != JsonType::kNull && type < JsonType::kList) {
      last_filled_ = values_.size();
    }
    constexpr std::uint32_t kLongestKey = (1U << 28U) - 1;
    JsonValue& value = values_.emplace_back();
    value.key_offset = key_.offset;
    value.key_size = key_.size & kLongestKey;
    value.type = type;
    return value;
  }

  bool open(JsonType type) {
    open_.push_back(values_.size());
    add(type);
    return !too_deep();
  }

  bool close() {
    const std::size_t index = open_.back();
    values_[index].children = {static_cast<std::uint32_t>(values_.size() - index - 1), last_filled_ > index};
    open_.pop_back();
    return true;
  }

  const char* text_;
  std::vector<JsonValue>& values_;
  std::vector<std::size_t> open_;
  JsonValue::Text key_{};
  std::size_t last_filled_ = 0;
};

std::string describe_failure(const rapid::ParseResult& result, std::string_view text) {
  const std::string_view before = text.substr(0, result.Offset());
  std::string cause = rapid::GetParseError_En(
      result.Code() == rapid::kParseErrorTermination ? rapid::kParseErrorStringUnicodeSurrogateInvalid : result.Code());
  cause = lower_case(cause.substr(0, 1)) + cause.substr(1, cause.size() - 2);  // It is a sentence.
  return "parse error at line " + std::to_string(std::ranges::count(before, '\n') + 1) + ", column " +
         std::to_string(before.size() - (before.rfind('\n') + 1) + 1) + ": " +
         (before.size() == text.size() && !trim(text).empty() ? "unexpected end of input; the file is cut short"
                                                              : cause);
}

}  // namespace

Json::Json(std::string_view text, const std::string& file) {
  if (text.size() > limits::kFileBytes) {
    throw Error(file + ": the JSON has " + std::to_string(text.size()) + " bytes as UTF-8; the limit is " +
                std::to_string(limits::kFileBytes));
  }
  text_.reserve(text.size() + 1);
  text_.assign(text.begin(), text.end());
  text_.push_back('\0');
  // Enough for what exporters write. Most of a very large text is data URIs, which are one value each.
  values_.reserve(std::min<std::size_t>(text.size() / 8, 1U << 20U));
  ValueCollector collector(text_.data(), values_);
  rapid::InsituStringStream stream(text_.data());
  const rapid::ParseResult result =
      rapid::Reader().Parse<rapid::kParseInsituFlag | rapid::kParseNumbersAsStringsFlag>(stream, collector);
  if (collector.too_deep()) {
    throw Error(file + ": the JSON nests deeper than the limit of " + std::to_string(limits::kNesting));
  }
  if (result.IsError()) {
    throw Error(file + ": not valid glTF: " + describe_failure(result, text));
  }
}

Field Field::find(std::string_view key) const {
  const JsonValue* found = nullptr;
  if (is(JsonType::kObject)) {
    for (const JsonValue *member = value_ + 1, *end = value_->end(); member != end; member = member->end()) {
      if (key_of(*member) == key) {
        found = member;
      }
    }
  }
  return {found, text_};
}

std::vector<Field> Field::items() const {
  std::vector<Field> result;
  if (is(JsonType::kList)) {
    for (const JsonValue* item = value_ + 1; item != value_->end(); item = item->end()) {
      result.emplace_back(item, text_);
    }
  }
  return result;
}

std::vector<Field::Member> Field::all_members() const {
  std::vector<Member> result;
  if (is(JsonType::kObject)) {
    for (const JsonValue* member = value_ + 1; member != value_->end(); member = member->end()) {
      result.emplace_back(key_of(*member), Field(member, text_));
    }
  }
  std::sort(result.begin(), result.end(), [](const Member& a, const Member& b) {
    return a.first != b.first ? a.first < b.first : a.second.value_ > b.second.value_;
  });
  const auto same_key = [](const Member& a, const Member& b) { return a.first == b.first; };
  result.erase(std::unique(result.begin(), result.end(), same_key), result.end());
  return result;
}

std::vector<Field::Member> Field::members() const {
  std::vector<Member> result = all_members();
  std::erase_if(result, [](const Member& member) { return !member.second.value_->is_filled(); });
  return result;
}

std::string Field::describe() const {
  switch (value_ != nullptr ? value_->type : JsonType::kNull) {
    case JsonType::kFalse:
      return "false";
    case JsonType::kTrue:
      return "true";
    case JsonType::kNumber: {
      std::array<char, 32> digits{};
      const auto format = std::abs(value_->number) < 1e15 && std::abs(value_->number) >= 1 ? std::chars_format::fixed
                                                                                           : std::chars_format::general;
      return {digits.data(), std::to_chars(digits.begin(), digits.end(), value_->number, format).ptr};
    }
    case JsonType::kText:
      return quote(text_view());
    case JsonType::kList:
      return "a list of " + std::to_string(items().size());
    case JsonType::kObject:
      return "an object";
    case JsonType::kNull:
      break;
  }
  return "null";
}

std::string Field::path_to(const Field& inner) const {
  std::string path;
  for (const JsonValue* at = value_; at != inner.value_;) {
    const bool in_list = at->type == JsonType::kList;
    std::size_t index = 0;
    for (++at; at->end() <= inner.value_; at = at->end()) {
      ++index;
    }
    if (in_list) {
      path.append("[").append(std::to_string(index)).append("]");
    } else {
      const std::string key = quote(key_of(*at));
      path.append(path.empty() ? "" : ".").append(key, 1, key.size() - 2);
    }
  }
  return path;
}

}  // namespace celrast::gltf
