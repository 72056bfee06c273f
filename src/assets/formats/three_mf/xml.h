// The XML parts of a package, read as a stream of elements, since one part may have hundreds of megabytes.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assets/formats/three_mf/package.h"

namespace celrast::three_mf {

/// A start tag. Names have no namespace prefix, since each program chooses its own.
/// What the accessors throw is an Error with the cause alone; read_xml() adds the file, the part and the line.
struct Element {
  std::string_view name;
  std::string_view parent;  ///< Empty for the root.
  const char* const* attributes = nullptr;

  std::optional<std::string_view> find(std::string_view attribute) const;
  /// An attribute that must be there.
  std::string_view text(std::string_view attribute) const;
  /// A name or a path, which every instance may copy, cut to a sensible length. Empty if there is no such attribute.
  std::string label(std::string_view attribute) const;
  double number(std::string_view attribute) const;
  std::uint32_t index(std::string_view attribute) const;
  /// `absent` if there is no such attribute.
  std::uint32_t index(std::string_view attribute, std::uint32_t absent) const;
  /// Lists with spaces between. They are empty if there is no such attribute.
  std::vector<double> numbers(std::string_view attribute) const;
  std::vector<std::uint32_t> indices(std::string_view attribute) const;
};

/// Calls `visit` for each element of a part, in order. Throws Error.
void read_xml(Package& package, std::string_view part, const std::function<void(const Element&)>& visit);

}  // namespace celrast::three_mf
