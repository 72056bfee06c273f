#pragma once

#include <algorithm>

#include "support/zip_file.h"

namespace celrast::fuzz {

/// A zip's checksums would stop nearly every change from reaching the XML. So an input that is not an archive is taken
/// as the parts of one, with a line of "--" between them.
inline std::string as_3mf(std::string_view input) {
  if (input.starts_with("PK")) {
    return std::string(input);
  }
  constexpr std::string_view kSeparator = "\n--\n";
  test::ZipFiles parts;
  for (const char* name : {"3D/3dmodel.model", "a.model", "Metadata/model_settings.config", "Metadata/Slic3r_PE.config",
                           "t.png", "_rels/.rels", "Metadata/project_settings.config"}) {
    if (!input.empty()) {
      parts.emplace_back(name, input.substr(0, input.find(kSeparator)));
      input.remove_prefix(std::min(input.size(), parts.back().second.size() + kSeparator.size()));
    }
  }
  return test::zip_file(parts);
}

}  // namespace celrast::fuzz
