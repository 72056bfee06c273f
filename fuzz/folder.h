#pragma once

#include "support/folder.h"

namespace celrast::fuzz {

/// Where each input is written, beside a small model and its files for it to name.
inline const test::TemporaryFolder& input_folder() {
  static const test::TemporaryFolder folder;
  if (std::filesystem::is_empty(folder.path())) {
    std::filesystem::copy(test::source_path("tests/inputs/same/clean"), folder.path());
  }
  return folder;
}

}  // namespace celrast::fuzz
