// An FBX file as a graph: objects, their properties, and the connections between them.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include "assets/formats/fbx/syntax/records.h"
#include "base/vector.h"

namespace celrast::fbx {

struct Object;

/// One end of a connection. A child is what FBX calls the source: a node's mesh, or a material's texture.
struct Link {
  const Object* object = nullptr;
  std::string_view property;  ///< The parent's property that the child drives; empty for the parent as a whole.
};

struct Object {
  /// A property's record has its name, two type names and flags, and then its value.
  static constexpr std::size_t kValue = 4;

  Keyword kind() const { return Keyword(record->name); }  ///< "Model", "Geometry", "Deformer" and so on.
  Keyword subtype() const { return record->keyword(2); }  ///< "LimbNode", "Mesh", "Skin" and so on.
  std::string name() const;

  /// The object's own property.
  const Record& own(std::string_view property) const;
  /// The same, or else the file's default for the kind.
  const Record& get(std::string_view property) const;
  double number(std::string_view property, double absent) const { return get(property).number(kValue, absent); }
  std::int64_t integer(std::string_view property, std::int64_t absent) const {
    return get(property).integer(kValue, absent);
  }
  Double3 vector(std::string_view property, const Double3& absent) const;
  std::string_view text(std::string_view property) const { return get(property).text(kValue); }

  /// In the file's order. An empty subtype matches any.
  std::vector<const Object*> children_of(std::string_view wanted_kind, std::string_view wanted_subtype = {}) const;

  const Record* record = nullptr;
  const std::map<std::string_view, const Record*>* defaults = nullptr;
  std::vector<Link> children;
  std::vector<Link> parents;
};

/// Everything in it is constant once it is read, so clips may be decoded from it on any thread.
class Document {
 public:
  /// Throws Error.
  explicit Document(const std::filesystem::path& file);

  const RecordTree& tree() const { return tree_; }
  const std::vector<Object>& objects() const { return objects_; }
  const Object& settings() const { return settings_; }
  /// The program that saved the file.
  std::string generator() const;
  double ticks_per_second() const;
  std::size_t memory() const;

  /// Throws Error with the place and name of the object, and `cause` after them.
  [[noreturn]] void fail(const Object& object, const std::string& cause) const;

 private:
  void read_objects();

  RecordTree tree_;
  /// By kind, in lower case, and then by property.
  std::map<std::string, std::map<std::string_view, const Record*>> defaults_;
  std::vector<Object> objects_;
  Object settings_;
};

}  // namespace celrast::fbx
