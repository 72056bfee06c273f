// The tree that binary and text FBX files both spell: named records, each with a list of values and with children.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assets/formats/fbx/syntax/keyword.h"

namespace celrast::fbx {

/// One value of a record. Strings and arrays are views of the file, and arrays are decoded only on demand.
struct Field {
  enum class Type : std::uint8_t { kInteger, kReal, kString, kRawArray, kDeflatedArray, kTextArray };
  Type type = Type::kInteger;
  char element = 0;          ///< Of a binary array: the letter that the file gives its type.
  std::int64_t integer = 0;  ///< Of an array, its length.
  double real = 0;           ///< Set for integers too.
  std::string_view bytes;
};

/// Records are stored depth first in one array, so a record's descendants follow it.
/// Whatever is asked for and is not there comes back empty, which lets lookups be chained.
struct Record {
  std::string_view name;
  std::span<const Field> fields;
  std::uint32_t descendants = 0;

  /// Going through a record gives its children.
  struct Iterator {
    const Record* at;
    const Record& operator*() const { return *at; }
    void operator++() { at += 1 + at->descendants; }
    friend bool operator==(const Iterator&, const Iterator&) = default;
  };
  Iterator begin() const { return {this + 1}; }
  Iterator end() const { return {this + 1 + descendants}; }

  explicit operator bool() const { return !name.empty(); }
  /// The first child of that name, in any letter case.
  const Record& operator[](std::string_view child) const;

  std::string_view text(std::size_t index = 0) const;
  Keyword keyword(std::size_t index = 0) const { return Keyword(text(index)); }
  /// `absent` too for a number that is not finite.
  double number(std::size_t index = 0, double absent = 0) const;
  std::int64_t integer(std::size_t index = 0, std::int64_t absent = 0) const;
};

/// What a parser fills. Its first record is the root, which stands for the file.
class RecordTree {
 public:
  /// `bytes` is all of a binary file, or the UTF-8 of a text file.
  RecordTree(std::string file, std::string bytes, bool binary);
  RecordTree(const RecordTree&) = delete;
  RecordTree& operator=(const RecordTree&) = delete;

  std::string_view bytes() const { return bytes_; }
  bool is_binary() const { return binary_; }
  const Record& root() const { return records_.front(); }
  std::size_t memory() const;

  /// Throws Error that names the file, and the line or byte of `place` if that points into bytes().
  [[noreturn]] void fail(const char* place, const std::string& cause) const;
  [[noreturn]] void fail(const Record& record, const std::string& cause) const { fail(record.name.data(), cause); }

  /// For parsers. A record's fields are added before its children are opened.
  void open(std::string_view name);
  void add(const Field& field);
  void close();
  std::size_t depth() const { return open_.size() - 1; }
  void finish();

  int version = 0;  ///< 7400 for FBX 7.4.
  bool big_endian = false;

 private:
  void check_size(const char* place) const;

  std::string file_;
  std::string bytes_;
  bool binary_;
  std::vector<Record> records_;
  std::vector<Field> fields_;
  std::vector<std::uint32_t> open_;
  std::vector<std::uint32_t> first_fields_;
};

/// A field for a number that is not whole.
Field real_field(double value);

/// Throws Error, saying what to do, unless the version is one of FBX 7.
void check_version(const RecordTree& tree);

}  // namespace celrast::fbx
