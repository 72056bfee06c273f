// --set and --sweep.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "scene/load.h"

namespace celrast {

/// KEY=VALUE, as given to `option`. Throws Error.
Setting parse_setting(std::string_view option, std::string_view text);

/// Text for a file's name. Letters, digits and a few signs are kept; each run of anything else becomes one "_".
std::string file_name_part(std::string_view text);

/// One key, and the values that it takes in turn.
struct Sweep {
  struct Step {
    Setting setting;
    std::string label;      ///< For people: "steps = 3".
    std::string file_part;  ///< For a file's name, and unique in the sweep: "steps=3".
  };
  std::vector<Step> steps;
};

/// Each text is KEY=A,B,C. Commas inside brackets, braces or quotes belong to a value. Throws Error.
std::vector<Sweep> parse_sweeps(const std::vector<std::string>& texts);

}  // namespace celrast
