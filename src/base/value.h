// The tree that scene files, command-line settings and the materials of model files all become.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace celrast {

/// Where a key or value was written.
struct Location {
  /// A file, or something like "--set lights.0.intensity=2". Null for what the program made itself.
  std::shared_ptr<const std::string> source;
  /// The folder that paths in it are relative to.
  std::shared_ptr<const std::filesystem::path> folder;
  int line = 0;  ///< From 1; 0 if there is none.
  int column = 0;
};

struct Member;

struct Value {
  using List = std::vector<Value>;
  using Table = std::vector<Member>;  ///< In the order written; keys are unique.

  std::variant<Table, List, bool, double, std::string> data;
  Location location;

  /// The value under `key`, or null if there is none or this is no table.
  const Value* find(std::string_view key) const;
  /// Adds or replaces a key of this table.
  void set(std::string_view key, Value value);
};

struct Member {
  std::string key;
  Location location;
  Value value;
};

}  // namespace celrast
