#include "assets/formats/gltf/container/checked.h"

#include <cmath>
#include <limits>

#include "assets/formats/gltf/container/errors.h"

namespace celrast::gltf {
namespace {

constexpr double kLargestNumber = 1e18;

/// Beyond kLargestNumber if the value is, or if it is no number.
double exact_number(const Field& value) {
  return value.number(2 * kLargestNumber, -2 * kLargestNumber, 2 * kLargestNumber);
}

}  // namespace

void Checked::refuse(const std::string& message) const { fail(*model_, root_.path_to(value_), message); }

void Checked::refuse_as_not(const std::string& what) const { refuse("must be " + what + ", not " + value_.describe()); }

void Checked::expect_object() const {
  if (value_ && !value_.is(JsonType::kObject)) {
    refuse_as_not("an object");
  }
}

Checked Checked::operator[](std::string_view key) const {
  expect_object();
  return at(value_.find(key));
}

Checked Checked::required(std::string_view key) const {
  const Checked member = (*this)[key];
  if (value_ && !member) {
    fail(*model_, root_.path_to(value_).append(".").append(key), "is missing");
  }
  return member;
}

std::vector<Checked> Checked::items() const {
  if (value_ && !value_.is(JsonType::kList)) {
    refuse_as_not("a list");
  }
  const std::vector<Field> items = value_.items();
  std::vector<Checked> result;
  result.reserve(items.size());
  for (const Field& item : items) {
    result.push_back(at(item));
  }
  return result;
}

std::vector<std::pair<std::string_view, Checked>> Checked::members() const {
  expect_object();
  std::vector<std::pair<std::string_view, Checked>> result;
  for (const auto& [key, member] : value_.all_members()) {
    result.emplace_back(key, at(member));
  }
  return result;
}

int Checked::count(int fallback) const {
  if (!value_) {
    return fallback;
  }
  const double number = exact_number(value_);
  if (number < 0 || number > std::numeric_limits<int>::max() || number != static_cast<int>(number)) {
    refuse_as_not("a whole number from 0 to 2147483647");
  }
  return static_cast<int>(number);
}

int Checked::reference(std::size_t size, const char* list) const {
  const int index = count(-1);
  if (index >= 0 && static_cast<std::size_t>(index) >= size) {
    refuse("is " + std::to_string(index) + ", but the file has " + std::to_string(size) + " " + list);
  }
  return index;
}

double Checked::number(double fallback) const {
  const double number = value_ ? exact_number(value_) : fallback;
  if (std::abs(number) > kLargestNumber) {
    refuse_as_not("a number up to 1e18");
  }
  return number;
}

std::vector<double> Checked::numbers(std::size_t length) const {
  std::vector<double> result;
  bool in_range = true;
  for (const Field& item : value_.items()) {
    in_range = std::abs(result.emplace_back(exact_number(item))) <= kLargestNumber && in_range;
  }
  if (value_ && (result.size() != length || !in_range)) {
    refuse_as_not("a list of " + std::to_string(length) + " numbers up to 1e18");
  }
  return result;
}

std::string_view Checked::text(std::string_view fallback) const {
  if (value_ && !value_.is(JsonType::kText)) {
    refuse_as_not("text");
  }
  return value_ ? value_.text_view() : fallback;
}

bool Checked::flag() const {
  if (value_ && !value_.is(JsonType::kTrue) && !value_.is(JsonType::kFalse)) {
    refuse_as_not("true or false");
  }
  return value_.flag();
}

}  // namespace celrast::gltf
