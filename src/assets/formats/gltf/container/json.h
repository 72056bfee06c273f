// A glTF file's JSON. A character's can have a million values, so they are kept in one array, in the order of the text.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace celrast::gltf {

enum class JsonType : std::uint8_t { kNull, kFalse, kTrue, kNumber, kText, kList, kObject };

/// One value. The items of a list and the members of an object follow it directly, each with all that it holds.
struct JsonValue {
  struct Text {
    std::uint32_t offset;
    std::uint32_t size;
  };
  struct Children {
    std::uint32_t descendants;
    bool any_filled;  ///< Whether a descendant is a number, a text or a flag.
  };

  std::uint32_t key_offset;
  std::uint32_t key_size : 28;
  JsonType type : 4;
  union {
    double number;
    Text text;
    Children children;
  };

  bool is_container() const { return type >= JsonType::kList; }
  bool is_filled() const { return is_container() ? children.any_filled : type != JsonType::kNull; }
  /// Just past this value and all that it holds.
  const JsonValue* end() const { return this + 1 + (is_container() ? children.descendants : 0); }
};

/// A place in the JSON. What is absent, or of another type, reads as the fallback.
class Field {
 public:
  using Member = std::pair<std::string_view, Field>;

  Field() = default;
  Field(const JsonValue* value, const char* text) : value_(value), text_(text) {}

  explicit operator bool() const { return value_ != nullptr; }
  bool is(JsonType type) const { return value_ != nullptr && value_->type == type; }

  /// An object's member. If its key is repeated, the last counts.
  Field find(std::string_view key) const;
  /// The same, but absent if it holds nothing: exporters write null, [] or {} for what a model lacks.
  Field operator[](std::string_view key) const {
    const Field member = find(key);
    return member && member.value_->is_filled() ? member : Field();
  }

  std::vector<Field> items() const;
  /// What find() finds, sorted by key.
  std::vector<Member> all_members() const;
  /// What operator[] finds, sorted by key.
  std::vector<Member> members() const;

  double number(double fallback, double low = -1e9, double high = 1e9) const {
    return is(JsonType::kNumber) ? std::clamp(value_->number, low, high) : fallback;
  }

  template <std::size_t N>
  std::array<double, N> numbers(std::array<double, N> fallback) const {
    const std::vector<Field> given = items();
    for (std::size_t i = 0; i < std::min(N, given.size()); ++i) {
      fallback[i] = given[i].number(fallback[i]);
    }
    return fallback;
  }

  /// -1 if there is none.
  int integer() const { return static_cast<int>(number(-1, -1, 2147483647)); }
  bool flag() const { return is(JsonType::kTrue); }
  std::string_view text_view() const {
    return is(JsonType::kText) ? std::string_view(text_ + value_->text.offset, value_->text.size) : std::string_view();
  }
  std::string text() const { return std::string(text_view()); }

  /// For messages: a number, a flag or a text as it is, or such as "a list of 3".
  std::string describe() const;
  /// The way down to a value within this one, such as "meshes[2].name".
  std::string path_to(const Field& inner) const;

 private:
  std::string_view key_of(const JsonValue& member) const { return {text_ + member.key_offset, member.key_size}; }

  const JsonValue* value_ = nullptr;
  const char* text_ = nullptr;
};

/// The "extensions" of something. Here {} does count: it is how an extension without settings is switched on.
struct ExtensionTable {
  Field table;

  Field operator[](std::string_view name) const {
    const Field found = table.find(name);
    return found.is(JsonType::kObject) ? found : Field();
  }
  bool contains(std::string_view name) const { return static_cast<bool>((*this)[name]); }
};

/// Owns what Fields point into. They stay valid when it is moved.
class Json {
 public:
  Json() = default;
  /// `text` is valid UTF-8. Throws Error, which names `file`.
  Json(std::string_view text, const std::string& file);

  Field root() const { return {values_.data(), text_.data()}; }

 private:
  std::vector<char> text_;  ///< With the escapes in its strings undone.
  std::vector<JsonValue> values_;
};

/// Whether an index that nothing has checked is one of a list's.
template <class List>
bool is_in(int index, const List& list) {
  return index >= 0 && static_cast<std::size_t>(index) < list.size();
}

}  // namespace celrast::gltf
