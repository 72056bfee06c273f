#include "assets/formats/fbx/syntax/records.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/assert.h"
#include "base/limits.h"
#include "celrast/error.h"

namespace celrast::fbx {

const Record& Record::operator[](std::string_view child) const {
  static const Record none;
  for (const Record& record : *this) {
    if (Keyword(record.name) == child) {
      return record;
    }
  }
  return none;
}

std::string_view Record::text(std::size_t index) const {
  return index < fields.size() && fields[index].type == Field::Type::kString ? fields[index].bytes : "";
}

double Record::number(std::size_t index, double absent) const {
  const bool is_number = index < fields.size() && fields[index].type <= Field::Type::kReal;
  return is_number && std::isfinite(fields[index].real) ? fields[index].real : absent;
}

std::int64_t Record::integer(std::size_t index, std::int64_t absent) const {
  return index < fields.size() && fields[index].type <= Field::Type::kReal ? fields[index].integer : absent;
}

RecordTree::RecordTree(std::string file, std::string bytes, bool binary)
    : file_(std::move(file)), bytes_(std::move(bytes)), binary_(binary) {
  // Room for a file of nothing but short curves, so that the arrays seldom move. Untouched pages cost nothing.
  const std::size_t expected = std::min<std::size_t>(bytes_.size() / 32, 1U << 21U);
  records_.reserve(expected);
  fields_.reserve(2 * expected);
  open("root");
}

std::size_t RecordTree::memory() const {
  return bytes_.size() + records_.size() * sizeof(Record) + fields_.size() * sizeof(Field);
}

void RecordTree::fail(const char* place, const std::string& cause) const {
  const char* const start = bytes_.data();
  if (std::less()(place, start) || std::less()(start + bytes_.size(), place)) {
    throw Error(file_ + ": " + cause);
  }
  throw Error(binary_ ? file_ + ": at byte " + std::to_string(place - start) + ": " + cause
                      : file_ + ":" + std::to_string(1 + std::count(start, place, '\n')) + ": " + cause);
}

void RecordTree::check_size(const char* place) const {
  if (records_.size() + fields_.size() >= limits::kModelRecords) {
    fail(place, "the file has more records and values than the limit of " + std::to_string(limits::kModelRecords));
  }
}

void RecordTree::open(std::string_view name) {
  check_size(name.data());
  if (open_.size() > limits::kNesting) {
    fail(name.data(), "records nest deeper than the limit of " + std::to_string(limits::kNesting));
  }
  open_.push_back(static_cast<std::uint32_t>(records_.size()));
  records_.push_back({name});
  first_fields_.push_back(static_cast<std::uint32_t>(fields_.size()));
}

void RecordTree::add(const Field& field) {
  CELRAST_ASSERT(open_.back() + 1 == records_.size());
  check_size(records_.back().name.data());
  fields_.push_back(field);
}

void RecordTree::close() {
  records_[open_.back()].descendants = static_cast<std::uint32_t>(records_.size() - open_.back() - 1);
  open_.pop_back();
}

void RecordTree::finish() {
  CELRAST_ASSERT(depth() == 0);
  close();
  first_fields_.push_back(static_cast<std::uint32_t>(fields_.size()));
  for (std::size_t i = 0; i < records_.size(); ++i) {
    records_[i].fields = std::span(fields_).subspan(first_fields_[i], first_fields_[i + 1] - first_fields_[i]);
  }
  first_fields_ = {};
}

Field real_field(double value) {
  return {.type = Field::Type::kReal,
          .integer = std::abs(value) < 9e18 ? static_cast<std::int64_t>(value) : 0,
          .real = value};
}

void check_version(const RecordTree& tree) {
  if (tree.version < 1000 || tree.version > 99999) {
    tree.fail(nullptr, "its header gives no FBX version; the file is damaged, as it would be by saving it as text");
  }
  if (tree.version / 1000 != 7) {
    tree.fail(nullptr, "it is FBX " + std::to_string(tree.version / 1000) + "." +
                           std::to_string(tree.version / 100 % 10) +
                           ", and only FBX 7 is read; export it again as binary FBX 2011 to 2020, or convert it with "
                           "Autodesk's FBX Converter");
  }
}

}  // namespace celrast::fbx
