// The values that `celrast probe` shows for the four pixels of a quad, as text and as JSON.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "raster/frame/probe.h"

namespace celrast::cli {

struct ProbeValue {
  std::string text;
  std::string json;
};

/// One quantity. A pixel has no value if it did not come to the line.
struct ProbeRow {
  std::string name;
  QuadOf<std::optional<ProbeValue>> values;
  std::string file;  ///< Of a shader's variable.
  unsigned line = 0;
  bool printed = false;  ///< The values are the output of a printf.
};

/// One number, or a list of several. JSON has no NaN or infinity, so those become the strings "nan", "inf" and "-inf".
ProbeValue probe_value(const std::vector<float>& numbers);

/// A row for each store and each printf, in the order in which they ran.
std::vector<ProbeRow> trace_rows(const Probe::Trace& trace);

}  // namespace celrast::cli
