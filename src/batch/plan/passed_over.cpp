#include "batch/plan/passed_over.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <set>

#include "assets/readers.h"
#include "base/files.h"
#include "base/text.h"
#include "celrast/error.h"
#include "scene/load.h"

namespace celrast {
namespace {

std::string extension_of(const std::string& file) {
  return lower_case(std::filesystem::path(file).extension().string());
}

std::string without_extension(const std::string& file) { return std::filesystem::path(file).replace_extension(); }

bool is_unread_model(const std::string& file) {
  constexpr auto kExtensions = std::to_array<std::string_view>(
      {".3dm",  ".3ds",  ".abc", ".amf", ".bbmodel", ".blend", ".c4d",  ".dae", ".dxf",  ".f3d", ".fcstd", ".ifc",
       ".iges", ".igs",  ".lwo", ".ma",  ".max",     ".mb",    ".md2",  ".md3", ".off",  ".pmd", ".pmx",   ".scad",
       ".skp",  ".step", ".stp", ".usd", ".usda",    ".usdc",  ".usdz", ".vox", ".vrml", ".wrl", ".x3d",   ".sldprt"});
  return std::ranges::find(kExtensions, extension_of(file)) != kExtensions.end();
}

/// Asset packs hold one model in several formats, whose pictures would have one name. Version 1.0 drew the others.
bool yields_to_namesake(const std::string& file) {
  return extension_of(file) == ".fbx" || extension_of(file) == ".3mf";
}

/// A character's clips come as FBX files beside it. Binary and text files both spell out the names of their records, so
/// such a file is told without parsing it: it has key frames and no polygons.
bool holds_only_clips(const std::string& file) {
  if (extension_of(file) != ".fbx") {
    return false;
  }
  try {
    const std::string content = decode_text(read_file(file), file);
    return content.find("PolygonVertexIndex") == std::string::npos && content.find("KeyTime") != std::string::npos;
  } catch (const Error&) {
    return false;  // Its job reports the cause.
  }
}

void add_reason(const std::vector<std::string>& files, std::string_view reason, std::vector<std::string>& sentences) {
  constexpr std::size_t kMostNamed = 10;
  std::string names;
  for (std::size_t i = 0; i < std::min(files.size(), kMostNamed); ++i) {
    names += (i > 0 ? ", " : "") + files[i];
  }
  if (files.size() > kMostNamed) {
    names += fmt::format(" and {} more", files.size() - kMostNamed);
  }
  if (!files.empty()) {
    sentences.push_back(
        fmt::format("passed over {} model file{} {}: {}", files.size(), files.size() == 1 ? "" : "s", reason, names));
  }
}

}  // namespace

std::vector<std::string> keep_drawn_files(std::vector<std::string>& files) {
  const bool has_scenes = std::ranges::any_of(files, is_scene_file);
  std::set<std::string> taken_names;
  if (!has_scenes && std::ranges::any_of(files, yields_to_namesake)) {
    for (const std::string& file : files) {
      if (is_model_file(file) && !yields_to_namesake(file)) {
        taken_names.insert(without_extension(file));
      }
    }
  }
  std::vector<std::string> drawn;
  std::vector<std::string> beside_scenes;
  std::vector<std::string> namesakes;
  std::vector<std::string> clips;
  std::vector<std::string> unread;
  for (std::string& file : files) {
    if (is_scene_file(file)) {
      drawn.push_back(std::move(file));
    } else if (is_model_file(file)) {
      const bool yields = yields_to_namesake(file) && taken_names.contains(without_extension(file));
      (has_scenes               ? beside_scenes
       : yields                 ? namesakes
       : holds_only_clips(file) ? clips
                                : drawn)
          .push_back(std::move(file));
    } else if (is_unread_model(file)) {
      unread.push_back(std::move(file));
    }
  }
  files = std::move(drawn);
  std::vector<std::string> sentences;
  add_reason(beside_scenes, "in a folder that holds scenes", sentences);
  add_reason(namesakes, "for a namesake in another format", sentences);
  add_reason(clips, "with only clips, which are for --animation-file", sentences);
  add_reason(unread, "in a format that is not read", sentences);
  return sentences;
}

}  // namespace celrast
