#pragma once

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "assets/formats/gltf/container/tinygltf.h"

namespace celrast::gltf {

/// A place in an extension's or an extra's JSON. What is absent, or of another type, reads as the fallback.
class Field {
 public:
  Field() = default;
  explicit Field(const tinygltf::Value& value) : value_(&value) {}
  Field(const tinygltf::ExtensionMap& extensions, const std::string& name) {
    const auto found = extensions.find(name);
    value_ = found != extensions.end() ? &found->second : nullptr;
  }

  explicit operator bool() const { return value_ != nullptr; }

  Field operator[](const std::string& key) const {
    return value_ != nullptr && value_->Has(key) ? Field(value_->Get(key)) : Field();
  }

  std::vector<Field> items() const {
    std::vector<Field> result;
    for (std::size_t i = 0; value_ != nullptr && i < value_->ArrayLen(); ++i) {
      result.emplace_back(value_->Get(static_cast<int>(i)));
    }
    return result;
  }

  std::vector<std::string> keys() const { return value_ != nullptr ? value_->Keys() : std::vector<std::string>(); }

  double number(double fallback, double low = -1e9, double high = 1e9) const {
    return value_ != nullptr && value_->IsNumber() ? std::clamp(value_->GetNumberAsDouble(), low, high) : fallback;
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
  bool flag() const { return value_ != nullptr && value_->IsBool() && value_->Get<bool>(); }
  std::string text() const { return value_ != nullptr && value_->IsString() ? value_->Get<std::string>() : ""; }

 private:
  const tinygltf::Value* value_ = nullptr;
};

/// Whether an index that nothing has checked is one of a list's.
template <class List>
bool is_in(int index, const List& list) {
  return index >= 0 && static_cast<std::size_t>(index) < list.size();
}

}  // namespace celrast::gltf
