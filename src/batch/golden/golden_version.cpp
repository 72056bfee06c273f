#include "batch/golden/golden_version.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <string_view>

#include "base/files.h"
#include "celrast/error.h"
#include "image/png_chunks.h"

namespace celrast {
namespace {

constexpr std::string_view kSoftwareLead{"Software\0celrast ", 17};
constexpr std::size_t kAfterPngHeader = 33;

/// Empty if the file records none. An optimiser may have moved the chunk, so all of the file is searched.
std::string recorded_version(const std::filesystem::path& golden) {
  try {
    const std::string png = read_file(golden);
    const std::size_t at = png.find(std::string("tEXt").append(kSoftwareLead));
    if (at == std::string::npos || at < 4) {
      return {};
    }
    const std::size_t length = static_cast<unsigned char>(png[at - 1]);
    const std::string text = png.substr(at + 4, length).substr(std::min(length, kSoftwareLead.size()));
    return text.substr(0, text.find_first_not_of("0123456789."));
  } catch (const Error&) {
    return {};
  }
}

std::array<int, 3> version_numbers(std::string_view version) {
  std::array<int, 3> numbers{};
  for (int& number : numbers) {
    const char* stop = std::from_chars(version.data(), version.data() + version.size(), number).ptr;
    version.remove_prefix(std::min<std::size_t>(stop - version.data() + 1, version.size()));
  }
  return numbers;
}

}  // namespace

std::string with_golden_version(std::string png) {
  return png.insert(kAfterPngHeader, png_chunk("tEXt", std::string(kSoftwareLead) + CELRAST_VERSION));
}

std::string upgrade_advice(const std::filesystem::path& golden) {
  const std::string version = recorded_version(golden);
  if (version == CELRAST_VERSION) {
    return {};
  }
  if (version_numbers(version) > version_numbers(CELRAST_VERSION)) {
    return "; celrast " + version + " drew the golden, and this is the older " CELRAST_VERSION;
  }
  return (version.empty() ? "; the golden records no version, so celrast 1.0 may have drawn it"
                          : "; celrast " + version + " drew the golden") +
         ", and this is " CELRAST_VERSION ": docs/upgrading.md lists the corrections since";
}

}  // namespace celrast
