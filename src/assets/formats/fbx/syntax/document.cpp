#include "assets/formats/fbx/syntax/document.h"

#include <unordered_map>

#include "assets/formats/fbx/syntax/parse_binary.h"
#include "assets/formats/fbx/syntax/parse_text.h"
#include "base/files.h"
#include "base/text.h"

namespace celrast::fbx {
namespace {

std::string read_binary_or_utf8(const std::filesystem::path& file) {
  std::string bytes = read_file(file);
  return bytes.starts_with(kBinarySignature) ? std::move(bytes) : decode_text(std::move(bytes), file);
}

/// Its argument is moved from only once it has been looked at.
RecordTree unparsed_tree(const std::filesystem::path& file, std::string bytes) {
  const bool binary = bytes.starts_with(kBinarySignature);
  return {file.string(), std::move(bytes), binary};
}

}  // namespace

std::string Object::name() const {
  // "name\0\1Kind" in a binary file, and "Kind::name" in a text file.
  constexpr std::size_t kLongest = 1024;  // Every instance may copy a name.
  const std::string_view spelled = record->text(1).substr(0, kLongest);
  if (const std::size_t end = spelled.find('\0'); end != std::string_view::npos) {
    return as_utf8(spelled.substr(0, end));
  }
  const std::size_t colons = spelled.find("::");
  std::string plain = as_utf8(spelled.substr(colons == std::string_view::npos ? 0 : colons + 2));
  constexpr std::string_view kQuote = "&quot;";
  for (std::size_t at = plain.find(kQuote); at != std::string::npos; at = plain.find(kQuote, at)) {
    plain.replace(at, kQuote.size(), "\"");
  }
  return plain;
}

const Record& Object::own(std::string_view property) const {
  static const Record none;
  const Record* last = &none;
  for (const Record& candidate : (*record)["Properties70"]) {
    last = candidate.text() == property ? &candidate : last;
  }
  return *last;
}

const Record& Object::get(std::string_view property) const {
  const Record& given = own(property);
  if (given || defaults == nullptr) {
    return given;
  }
  const auto found = defaults->find(property);
  return found != defaults->end() ? *found->second : given;
}

Double3 Object::vector(std::string_view property, const Double3& absent) const {
  const Record& found = get(property);
  return {found.number(kValue, absent.x), found.number(kValue + 1, absent.y), found.number(kValue + 2, absent.z)};
}

std::vector<const Object*> Object::children_of(std::string_view wanted_kind, std::string_view wanted_subtype) const {
  std::vector<const Object*> found;
  for (const auto& [child, property] : children) {
    if (property.empty() && child->kind() == wanted_kind &&
        (wanted_subtype.empty() || child->subtype() == wanted_subtype)) {
      found.push_back(child);
    }
  }
  return found;
}

Document::Document(const std::filesystem::path& file) : tree_(unparsed_tree(file, read_binary_or_utf8(file))) {
  if (tree_.is_binary()) {
    parse_binary(tree_);
  } else {
    parse_text(tree_);
  }
  for (const std::string section : {"Objects", "Connections"}) {
    if (!tree_.root()[section]) {
      tree_.fail(nullptr, "the file has no " + section + "; it is cut short, or not an FBX model");
    }
  }
  for (const Record& type : tree_.root()["Definitions"]) {
    for (const Record& property : type["PropertyTemplate"]["Properties70"]) {
      defaults_[lower_case(type.text())][property.text()] = &property;
    }
  }
  settings_.record = &tree_.root()["GlobalSettings"];
  read_objects();
}

void Document::read_objects() {
  for (const Record& record : tree_.root()["Objects"]) {
    const auto defaults = defaults_.find(lower_case(record.name));
    objects_.push_back({&record, defaults != defaults_.end() ? &defaults->second : nullptr});
  }
  std::unordered_map<std::int64_t, Object*> by_id(objects_.size());
  for (Object& object : objects_) {
    by_id.try_emplace(object.record->integer(), &object);
  }
  // 0 is the root of the scene, which has no record.
  by_id.erase(0);
  for (const Record& connection : tree_.root()["Connections"]) {
    const Keyword type = connection.keyword();
    const auto child = by_id.find(connection.integer(1));
    const auto parent = by_id.find(connection.integer(2));
    if ((type == "OO" || type == "OP") && child != by_id.end() && parent != by_id.end()) {
      const std::string_view property = type == "OP" ? connection.text(3) : "";
      parent->second->children.push_back({child->second, property});
      child->second->parents.push_back({parent->second, property});
    }
  }
}

std::string Document::generator() const {
  const Record& header = tree_.root()["FBXHeaderExtension"];
  const std::string_view application = Object{&header["SceneInfo"]}.text("Original|ApplicationName");
  return as_utf8(application.empty() ? header["Creator"].text() : application);
}

double Document::ticks_per_second() const {
  // FBX 2019.5 brought a coarser tick, which a file asks for with any time code definition but 127.
  const Record& header = tree_.root()["FBXHeaderExtension"];
  const bool coarse =
      header["FBXHeaderVersion"].integer() >= 1004 && header["OtherFlags"]["TCDefinition"].integer(0, 127) != 127;
  return coarse ? 141'120'000.0 : 46'186'158'000.0;
}

std::size_t Document::memory() const { return tree_.memory() + objects_.size() * (sizeof(Object) + 4 * sizeof(Link)); }

void Document::fail(const Object& object, const std::string& cause) const {
  // A mesh often has no name but that of its node.
  const bool borrows_name = object.name().empty() && !object.parents.empty();
  const std::string name = borrows_name ? "of " + quote(object.parents[0].object->name()) : quote(object.name());
  tree_.fail(*object.record, "the " + as_utf8(object.kind().spelled()) + " " + name + " " + cause);
}

}  // namespace celrast::fbx
