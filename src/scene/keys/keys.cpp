#include "scene/keys/keys.h"

#include <algorithm>
#include <cmath>

#include "base/limits.h"
#include "base/text.h"
#include "scene/syntax/parse.h"

namespace celrast {
namespace {

constexpr KeyType kNumber{"a number", R"({"type": "number"})"};
constexpr KeyType kInteger{"a whole number", R"({"type": "integer"})"};
constexpr KeyType kFlag{"true or false", R"({"type": "boolean"})"};
constexpr KeyType kPair{"two numbers",
                        R"({"type": "array", "items": {"type": "number"}, "minItems": 2, "maxItems": 2})"};
constexpr KeyType kVector{"[x, y, z]", R"({"$ref": "#/definitions/vector"})"};
constexpr KeyType kColor{"a colour", R"({"$ref": "#/definitions/color"})"};

constexpr std::string_view kColorForms = R"(a colour: "#rrggbb", "#rrggbbaa", "#rgb", [r, g, b] or "transparent")";

bool from_model_file(const Value& value) { return !value.location.source; }

std::string describe(const Value& value) {
  if (const auto* text = std::get_if<std::string>(&value.data)) {
    return "the text " + quote(*text);
  }
  if (const auto* number = std::get_if<double>(&value.data)) {
    return number_text(*number);
  }
  if (const auto* flag = std::get_if<bool>(&value.data)) {
    return *flag ? "true" : "false";
  }
  if (const auto* list = std::get_if<Value::List>(&value.data)) {
    return "a list of " + std::to_string(list->size());
  }
  return "a table";
}

/// How many of a list's commas could be decimal ones: a whole number stands right before them, and one right after.
std::size_t tight_commas(const Value::List& list) {
  std::size_t count = 0;
  for (std::size_t i = 1; i < list.size(); ++i) {
    const auto* before = std::get_if<double>(&list[i - 1].data);
    const auto* after = std::get_if<double>(&list[i].data);
    if (before != nullptr && after != nullptr && *before == std::floor(*before) && *after == std::floor(*after)) {
      const int gap = list[i].location.column - list[i - 1].location.column;
      count += gap == static_cast<int>(number_text(*before).size()) + 1 ? 1 : 0;
    }
  }
  return count;
}

std::string list_text(std::span<const double> numbers) {
  std::string text;
  for (const double number : numbers) {
    text += (text.empty() ? "[" : ", ") + number_text(number);
  }
  return text + "]";
}

std::string vector_text(const Double3& v) { return list_text(std::array{v.x, v.y, v.z}); }

}  // namespace

std::string range_text(const Range& range) {
  const std::string low = number_text(range.low);
  const std::string high = number_text(range.high);
  if (std::isinf(range.high)) {
    return std::isinf(range.low) ? "" : range.above_low ? "above " + low : low + " or more";
  }
  if (range.low == range.high) {
    return "only " + low;
  }
  if (std::isinf(range.low)) {
    return "up to " + high;
  }
  return range.above_low ? "above " + low + ", up to " + high : "from " + low + " to " + high;
}

Keys::Keys(const Value* table, Problems& problems, std::vector<KeyInfo>* declared)
    : table_(table), problems_(problems), declared_(declared) {
  asked_.reserve(32);
}

const Value* Keys::ask(std::string_view name, KeyType type, std::string_view absent, std::string_view help,
                       std::span<const std::string_view> options, Range range) {
  asked_.push_back(name);
  if (declared_ != nullptr && std::ranges::find(*declared_, name, &KeyInfo::name) == declared_->end()) {
    declared_->push_back({name, type, help, "", absent, range, {options.begin(), options.end()}});
  }
  return find(name);
}

template <class Text>
void Keys::declare_fallback(std::string_view name, const Text& text) {
  if (declared_ != nullptr) {
    std::ranges::find(*declared_, name, &KeyInfo::name)->fallback = text();
  }
}

double Keys::number(std::string_view name, double fallback, Range range, std::string_view help) {
  const std::optional<double> given = optional_number(name, "", range, help);
  declare_fallback(name, [&] { return number_text(fallback); });
  return given.value_or(fallback);
}

int Keys::integer(std::string_view name, int fallback, Range range, std::string_view help) {
  const std::optional<int> given = optional_integer(name, "", range, help);
  declare_fallback(name, [&] { return std::to_string(fallback); });
  return given.value_or(fallback);
}

int Keys::one_of(std::string_view name, int fallback, std::span<const int> options, KeyType type,
                 std::string_view help) {
  const Value* given = value<double>(name, type, "", help);
  declare_fallback(name, [&] { return std::to_string(fallback); });
  if (given == nullptr) {
    return fallback;
  }
  const auto found = std::find(options.begin(), options.end(), std::get<double>(given->data));
  if (found == options.end()) {
    refuse(name, *given, type.words);
    return fallback;
  }
  return *found;
}

bool Keys::flag(std::string_view name, bool fallback, std::string_view help) {
  const Value* given = value<bool>(name, kFlag, "", help);
  declare_fallback(name, [&] { return fallback ? "true" : "false"; });
  return given == nullptr ? fallback : std::get<bool>(given->data);
}

int Keys::choice(std::string_view name, std::span<const std::string_view> options, int fallback,
                 std::string_view help) {
  const std::optional<int> given = optional_choice(name, "", options, help);
  declare_fallback(name, [&] { return quote(options[fallback]); });
  return given.value_or(fallback);
}

std::array<double, 2> Keys::pair(std::string_view name, std::array<double, 2> fallback, std::string_view help) {
  const auto given = optional_pair(name, "", help);
  declare_fallback(name, [&] { return list_text(fallback); });
  return given.value_or(fallback);
}

Double3 Keys::vector(std::string_view name, Double3 fallback, std::string_view help) {
  const std::optional<Double3> given = optional_vector(name, "", help);
  declare_fallback(name, [&] { return vector_text(fallback); });
  return given.value_or(fallback);
}

Double3 Keys::direction(std::string_view name, Double3 fallback, std::string_view help) {
  const Double3 given = vector(name, fallback, help);
  const double largest = std::max({std::abs(given.x), std::abs(given.y), std::abs(given.z)});
  if (largest == 0) {
    error(name, quote(name) + " must not be [0, 0, 0]");
    return fallback;
  }
  // Dividing first keeps the squares of a very short vector from vanishing.
  return normalize(Double3{given.x / largest, given.y / largest, given.z / largest});
}

PickedColor Keys::color(std::string_view name, PickedColor fallback, std::string_view help) {
  const std::optional<PickedColor> given = optional_color(name, "", help);
  declare_fallback(name, [&] {
    const std::optional<std::string> hex = hex_text(fallback.rgb);
    return hex ? quote(*hex) : vector_text(fallback.rgb);
  });
  return given.value_or(fallback);
}

std::optional<double> Keys::optional_number(std::string_view name, std::string_view absent, Range range,
                                            std::string_view help) {
  const Value* given = ask(name, kNumber, absent, help, {}, range);
  return given == nullptr ? std::nullopt : to_number(name, *given, range);
}

std::optional<int> Keys::optional_integer(std::string_view name, std::string_view absent, Range range,
                                          std::string_view help) {
  const Value* given = ask(name, kInteger, absent, help, {}, range);
  if (given == nullptr) {
    return std::nullopt;
  }
  constexpr double kLargest = 1e9;
  const std::optional<double> number =
      to_number(name, *given, {std::max(range.low, -kLargest), std::min(range.high, kLargest), range.above_low});
  if (number && *number != std::floor(*number)) {
    refuse(name, *given, kInteger.words);
    return std::nullopt;
  }
  return number ? std::optional(static_cast<int>(*number)) : std::nullopt;
}

std::optional<int> Keys::optional_choice(std::string_view name, std::string_view absent,
                                         std::span<const std::string_view> options, std::string_view help) {
  const Value* given = ask(name, kTextType, absent, help, options);
  if (declared_ != nullptr) {
    std::ranges::find(*declared_, name, &KeyInfo::name)->only_options = true;
  }
  if (given == nullptr) {
    return std::nullopt;
  }
  const auto* text = std::get_if<std::string>(&given->data);
  const auto found = text == nullptr ? options.end() : std::ranges::find(options, *text);
  if (found != options.end()) {
    return static_cast<int>(found - options.begin());
  }
  std::string names;
  for (const std::string_view option : options) {
    names += (names.empty() ? "" : option == options.back() ? " or " : ", ") + quote(option);
  }
  if (text == nullptr) {
    refuse(name, *given, names);
  } else {
    error(name, quote(name) + " must be " + names + ", not " + quote(*text) + did_you_mean(*text, options));
  }
  return std::nullopt;
}

std::optional<std::array<double, 2>> Keys::optional_pair(std::string_view name, std::string_view absent,
                                                         std::string_view help) {
  const Value* given = ask(name, kPair, absent, help);
  std::array<double, 2> numbers{};
  if (given == nullptr || !to_numbers(name, *given, numbers, "a list of two numbers")) {
    return std::nullopt;
  }
  return numbers;
}

std::optional<Double3> Keys::optional_vector(std::string_view name, std::string_view absent, std::string_view help) {
  const Value* given = ask(name, kVector, absent, help);
  return given == nullptr ? std::nullopt : to_vector(name, *given);
}

std::optional<PickedColor> Keys::optional_color(std::string_view name, std::string_view absent, std::string_view help) {
  const Value* given = ask(name, kColor, absent, help);
  return given == nullptr ? std::nullopt : to_color(name, *given);
}

std::optional<double> Keys::file_number(std::string_view name) const {
  const Value* given = find(name);
  const double* number = given != nullptr && from_model_file(*given) ? std::get_if<double>(&given->data) : nullptr;
  return number == nullptr ? std::nullopt : std::optional(*number);
}

std::optional<double> Keys::to_number(std::string_view name, const Value& value, Range range) {
  const auto* number = std::get_if<double>(&value.data);
  if (number == nullptr) {
    refuse(name, value, kNumber.words);
    return std::nullopt;
  }
  const double low = std::max(range.low, -limits::kMagnitude);
  const double high = std::min(range.high, limits::kMagnitude);
  // The rasterizer divides by such keys in single precision.
  const double least = range.above_low ? low + 1 / limits::kMagnitude : low;
  if (*number >= least && *number <= high) {
    return *number;
  }
  if (from_model_file(value)) {
    return std::isnan(*number) ? std::nullopt : std::optional(std::clamp(*number, least, high));
  }
  if (!std::isfinite(*number)) {
    refuse(name, value, "a finite number");
  } else if (*number > range.low && *number <= range.high) {
    refuse(name, value, "within the limits of " + number_text(least) + " and " + number_text(high));
  } else {
    refuse(name, value, range_text(range));
  }
  return std::nullopt;
}

bool Keys::to_numbers(std::string_view name, const Value& value, std::span<double> numbers, std::string_view expected,
                      Range range) {
  const auto* list = std::get_if<Value::List>(&value.data);
  if (list == nullptr || list->size() != numbers.size()) {
    const bool commas = list != nullptr && list->size() > numbers.size() && tight_commas(*list) > 0;
    problems_.error(value.location, quote(name).append(" must be ").append(expected).append(", not ") +
                                        describe(value).append(commas ? kDecimalCommaHint : ""));
    return false;
  }
  bool good = true;
  for (std::size_t i = 0; i < numbers.size(); ++i) {
    const std::optional<double> number = to_number(name, (*list)[i], range);
    numbers[i] = number.value_or(0);
    good = good && number;
  }
  return good;
}

std::optional<Double3> Keys::to_vector(std::string_view name, const Value& value) {
  std::array<double, 3> v{};
  if (!to_numbers(name, value, v, "three numbers, [x, y, z]")) {
    return std::nullopt;
  }
  return Double3{v[0], v[1], v[2]};
}

std::optional<PickedColor> Keys::to_color(std::string_view name, const Value& value) {
  if (const auto* text = std::get_if<std::string>(&value.data)) {
    const std::optional<PickedColor> color = parse_color(*text);
    if (!color) {
      problems_.error(value.location, quote(name).append(" must be ").append(kColorForms) + ", not " + quote(*text));
    }
    return color;
  }
  const auto* list = std::get_if<Value::List>(&value.data);
  std::array<double, 4> v{0, 0, 0, 1};
  const bool has_alpha = list != nullptr && list->size() == 4;
  if (!to_numbers(name, value, std::span(v).first(has_alpha ? 4 : 3), kColorForms, {0, limits::kColor})) {
    return std::nullopt;
  }
  if (!from_model_file(value)) {
    const bool whole = std::ranges::all_of(v, [](double channel) { return channel == std::floor(channel); });
    const double largest = std::ranges::max(v);
    if (has_alpha && largest > 1 && tight_commas(*list) == 1) {
      problems_.error(value.location, quote(name).append(" reads as ").append(list_text(v)).append(kDecimalCommaHint));
    } else if (v[3] > 1) {
      problems_.error(value.location, "the alpha of " + quote(name) + " must be from 0 to 1, not " + number_text(v[3]));
    } else if (whole && largest > 20 && largest <= 255) {
      problems_.warn(value.location, quote(name) + " is very bright: a full channel is 1, not 255");
    }
  }
  return PickedColor{{v[0], v[1], v[2]}, std::min(v[3], 1.0)};
}

std::optional<std::string> Keys::to_name(std::string_view name, const Value& value) {
  if (const auto* text = std::get_if<std::string>(&value.data)) {
    return *text;
  }
  const auto* number = std::get_if<double>(&value.data);
  if (number != nullptr && *number >= 0 && *number == std::floor(*number)) {
    return number_text(*number);
  }
  refuse(name, value, "a name or an index");
  return std::nullopt;
}

void Keys::refuse(std::string_view name, const Value& value, std::string_view expected) {
  std::string message = quote(name).append(" must be ").append(expected).append(", not ").append(describe(value));
  if (const auto* text = std::get_if<std::string>(&value.data); text != nullptr && has_decimal_comma(*text)) {
    message += kDecimalCommaHint;
  }
  problems_.error(value.location, message);
}

void Keys::error(std::string_view name, std::string_view message) {
  const Value* given = find(name);
  problems_.error(given != nullptr ? given->location : table_ != nullptr ? table_->location : Location(), message);
}

void Keys::warn(std::string_view name, std::string_view message) {
  if (const Value* given = find(name); given != nullptr && !from_model_file(*given)) {
    problems_.warn(given->location, message);
  }
}

void Keys::ignore(std::string_view name, std::string_view why) {
  if (has(name)) {
    warn(name, quote(name).append(" has no effect ").append(why));
  }
}

bool Keys::has_switched_on(std::string_view name) const { return switched_on(find(name)); }

void Keys::finish(const std::function<bool(const Member&)>& handled) {
  const auto* members = table_ == nullptr ? nullptr : std::get_if<Value::Table>(&table_->data);
  if (members == nullptr) {
    return;
  }
  for (const Member& member : *members) {
    if (std::ranges::find(asked_, member.key) != asked_.end() || from_model_file(member.value) ||
        (handled && handled(member))) {
      continue;
    }
    std::string advice;
    if (!problems_.full()) {
      advice = problems_.advice_on(member.key);
      advice += did_you_mean(member.key, asked_, advice.empty() ? Suggest::kNearest : Suggest::kOnlyIfNear);
    }
    problems_.error(member.location, "unknown key " + quote(member.key) + advice);
  }
}

bool switched_on(const Value* value) {
  const bool* flag = value == nullptr ? nullptr : std::get_if<bool>(&value->data);
  return flag == nullptr ? value != nullptr : *flag;
}

std::vector<const Value*> tables_in(const Value* list, std::string_view name, Problems& problems) {
  std::vector<const Value*> tables;
  if (list == nullptr) {
    return tables;
  }
  for (const Value& item : std::get<Value::List>(list->data)) {
    if (std::holds_alternative<Value::Table>(item.data)) {
      tables.push_back(&item);
    } else {
      problems.error(item.location, "each of " + quote(name) + " must be a table, not " + describe(item));
    }
  }
  return tables;
}

}  // namespace celrast
