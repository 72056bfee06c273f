// Reads the keys of one table. Asking for a key also declares it, so the checks, the JSON Schema and the reference
// tables all come from the code that reads.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/value.h"
#include "scene/keys/colors.h"
#include "scene/syntax/problems.h"
#include "shading/keys.h"

namespace celrast {

/// What a key takes.
struct KeyType {
  std::string_view words;   ///< For messages and the reference: "a colour".
  std::string_view schema;  ///< The same in JSON Schema.
};

inline constexpr KeyType kTextType{"text", R"({"type": "string"})"};
inline constexpr KeyType kPathType{"a path", R"({"type": "string", "minLength": 1})"};

struct KeyInfo {
  std::string_view name;
  KeyType type;
  std::string_view help;
  std::string fallback;     ///< The default, as it is written in both TOML and JSON; or else empty, and
  std::string_view absent;  ///< what leaving the key out means.
  Range range;
  std::vector<std::string> options;  ///< The names that it takes.
  bool only_options = false;         ///< Whether it takes nothing but those.
};

/// "from 0 to 1", "above 0" and so on; empty for no bounds.
std::string range_text(const Range& range);

/// A bad value is recorded as a problem, and the default is returned. A number that a model file gave, which the user
/// cannot mend, is clamped instead. Names and help texts must be string literals.
class Keys {
 public:
  /// `table` is null if the scene has none. Keys are declared into `declared`, if it is given.
  Keys(const Value* table, Problems& problems, std::vector<KeyInfo>* declared = nullptr);

  double number(std::string_view name, double fallback, Range range, std::string_view help);
  int integer(std::string_view name, int fallback, Range range, std::string_view help);
  /// One of a few whole numbers.
  int one_of(std::string_view name, int fallback, std::span<const int> options, KeyType type, std::string_view help);
  bool flag(std::string_view name, bool fallback, std::string_view help);
  /// The index of the chosen option.
  int choice(std::string_view name, std::span<const std::string_view> options, int fallback, std::string_view help);
  std::array<double, 2> pair(std::string_view name, std::array<double, 2> fallback, std::string_view help);
  Double3 vector(std::string_view name, Double3 fallback, std::string_view help);
  /// A vector of any length but zero, made a unit one.
  Double3 direction(std::string_view name, Double3 fallback, std::string_view help);
  PickedColor color(std::string_view name, PickedColor fallback, std::string_view help);

  // Keys with no fixed default. `absent` says what leaving one out means.
  std::optional<double> optional_number(std::string_view name, std::string_view absent, Range range,
                                        std::string_view help);
  std::optional<int> optional_integer(std::string_view name, std::string_view absent, Range range,
                                      std::string_view help);
  std::optional<int> optional_choice(std::string_view name, std::string_view absent,
                                     std::span<const std::string_view> options, std::string_view help);
  std::optional<std::array<double, 2>> optional_pair(std::string_view name, std::string_view absent,
                                                     std::string_view help);
  std::optional<Double3> optional_vector(std::string_view name, std::string_view absent, std::string_view help);
  std::optional<PickedColor> optional_color(std::string_view name, std::string_view absent, std::string_view help);

  /// A number that a model file gave. The key is not declared, so it stays unknown in a scene.
  std::optional<double> file_number(std::string_view name) const;

  /// A value of one of the kinds `T` of Value::data, for the caller to look into; or null.
  template <class... T>
  const Value* value(std::string_view name, KeyType type, std::string_view absent, std::string_view help,
                     std::span<const std::string_view> options = {}) {
    const Value* found = ask(name, type, absent, help, options);
    if (found == nullptr || (std::holds_alternative<T>(found->data) || ...)) {
      return found;
    }
    refuse(name, *found, type.words);
    return nullptr;
  }

  // The parts of such a value, which stands under the key `name`.
  std::optional<double> to_number(std::string_view name, const Value& value, Range range = {});
  std::optional<Double3> to_vector(std::string_view name, const Value& value);
  std::optional<PickedColor> to_color(std::string_view name, const Value& value);
  /// A name, or an index written as text.
  std::optional<std::string> to_name(std::string_view name, const Value& value);

  /// Records that `value` is not what the key takes.
  void refuse(std::string_view name, const Value& value, std::string_view expected);
  /// Records a problem with the key `name`, or with the table if it lacks that key.
  void error(std::string_view name, std::string_view message);
  /// Warns if the key is given.
  void ignore(std::string_view name, std::string_view why);
  /// Warns at a key that the user wrote.
  void warn(std::string_view name, std::string_view message);

  bool has(std::string_view name) const { return find(name) != nullptr; }
  /// Whether the key is given, and is not false.
  bool has_switched_on(std::string_view name) const;
  /// Whether the table is a default that no one wrote.
  bool made_by_program() const { return table_ != nullptr && !table_->location.source; }

  /// Reports the keys that were not asked for, but for those that `handled` deals with.
  void finish(const std::function<bool(const Member&)>& handled = {});

 private:
  const Value* find(std::string_view name) const { return table_ == nullptr ? nullptr : table_->find(name); }
  const Value* ask(std::string_view name, KeyType type, std::string_view absent, std::string_view help,
                   std::span<const std::string_view> options = {}, Range range = {});
  /// Gives the key that was just declared its default. `text` is only called when declaring.
  template <class Text>
  void declare_fallback(std::string_view name, const Text& text);
  bool to_numbers(std::string_view name, const Value& value, std::span<double> numbers, std::string_view expected,
                  Range range = {});

  const Value* table_;
  Problems& problems_;
  std::vector<KeyInfo>* declared_;
  std::vector<std::string_view> asked_;
};

/// Reads a table with `read`, and reports the keys that it did not ask for.
template <class Read>
auto read_table(const Value* table, Problems& problems, const Read& read) {
  Keys keys(table, problems);
  auto result = read(keys);
  keys.finish();
  return result;
}

/// Whether a value that is true, false or a table is given and not false.
bool switched_on(const Value* value);

/// The items of a list, each of which must be a table.
std::vector<const Value*> tables_in(const Value* list, std::string_view name, Problems& problems);

}  // namespace celrast
