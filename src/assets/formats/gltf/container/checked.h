#pragma once

#include <optional>

#include "assets/formats/gltf/container/json.h"
#include "assets/model/model_data.h"

namespace celrast::gltf {

/// A place in the JSON, read strictly. What is absent reads as the fallback, but a value of the wrong type throws an
/// Error that names the place, such as "nodes[3].scale".
class Checked {
 public:
  Checked(const Model& model, const Field& root) : model_(&model), root_(root), value_(root) {}

  explicit operator bool() const { return static_cast<bool>(value_); }
  const Field& field() const { return value_; }

  Checked operator[](std::string_view key) const;
  /// A member that must be there if this object is.
  Checked required(std::string_view key) const;
  std::vector<Checked> items() const;
  std::vector<std::pair<std::string_view, Checked>> members() const;

  void expect_object() const;
  /// A whole number that is not negative. It may be written as 1.0.
  int count(int fallback = 0) const;
  /// An index into the file's `list`, which has `size` items. -1 if it is absent.
  int reference(std::size_t size, const char* list) const;
  double number(double fallback = 0) const;
  /// Empty if it is absent.
  std::vector<double> numbers(std::size_t length) const;
  std::string_view text(std::string_view fallback = {}) const;
  bool flag() const;

  [[noreturn]] void refuse(const std::string& message) const;
  /// `what` is such as "a list".
  [[noreturn]] void refuse_as_not(const std::string& what) const;

 private:
  Checked at(const Field& value) const {
    Checked other = *this;
    other.value_ = value;
    return other;
  }

  const Model* model_;
  Field root_;
  Field value_;
};

}  // namespace celrast::gltf
