#include "base/file_kind.h"

#include <array>
#include <string>
#include <utility>

#include "base/text.h"

namespace celrast {

std::string_view recognize_foreign_file(std::string_view start) {
  using namespace std::string_view_literals;
  constexpr std::string_view kWebPage = "a web page; download the raw file instead";
  constexpr std::string_view kArchive = "a compressed archive; unpack it first";
  constexpr std::string_view kTiff = "a TIFF picture; convert it to PNG";
  // In lower case, which the start is put into.
  constexpr std::array<std::pair<std::string_view, std::string_view>, 18> kSignatures{{
      {"version https://git-lfs", "a Git LFS pointer, not the file itself; run \"git lfs pull\""},
      {"<!doctype html", kWebPage},
      {"<html", kWebPage},
      {"<?xml", "an XML document"},
      {"pk\x03\x04", kArchive},
      {"\x1F\x8B\x08", kArchive},
      {"7z\xBC\xAF", kArchive},
      {"rar!\x1A", kArchive},
      {"kaydara fbx", "an FBX model; give it a name that ends in .fbx"},
      {"blender-v", "a Blender file; export it as glTF"},
      {"\x7F"
       "elf",
       "a compiler's object file"},
      {"\x64\x86", "a compiler's object file"},
      {"dds |", "a DDS texture; convert it to PNG"},
      {"\xABktx", "a KTX texture; convert it to PNG"},
      {"8bps\0\x01"sv, "a Photoshop document; export it as PNG"},
      {"gif8", "a GIF picture; convert it to PNG"},
      {"ii*\0"sv, kTiff},
      {"mm\0*"sv, kTiff},
  }};
  if (start.empty()) {
    return "empty";
  }
  const std::string text = lower_case(trim(start.substr(0, 256)));
  for (const auto& [signature, kind] : kSignatures) {
    if (text.starts_with(signature)) {
      return kind;
    }
  }
  return {};
}

}  // namespace celrast
