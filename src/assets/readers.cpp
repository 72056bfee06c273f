#include "assets/readers.h"

#include <algorithm>
#include <array>

#include "assets/animation/landmarks.h"
#include "assets/formats/bvh/read_bvh.h"
#include "assets/formats/common/generator.h"
#include "assets/formats/fbx/read_fbx.h"
#include "assets/formats/obj/read_obj.h"
#include "assets/formats/ply/read_ply.h"
#include "assets/formats/stl/read_stl.h"
#include "assets/formats/three_mf/read_three_mf.h"
#include "assets/formats/vrm/read_avatar.h"
#include "assets/model/assemble.h"
#include "base/file_kind.h"
#include "base/files.h"
#include "base/text.h"
#include "celrast/error.h"

namespace celrast {
namespace {

/// A VRM may have any of glTF's endings.
void read_gltf_or_vrm(Model& model) { read_gltf(model, vrm::read_avatar); }

struct Format {
  std::string_view extension;
  void (*read)(Model&);
  bool only_clips = false;
  /// First bytes that are right for this format, though recognize_foreign_file() takes them for another kind of file.
  std::string_view magic;
};

constexpr auto kFormats = std::to_array<Format>({{".obj", read_obj},
                                                 {".gltf", read_gltf_or_vrm},
                                                 {".glb", read_gltf_or_vrm},
                                                 {".vrm", read_gltf_or_vrm},
                                                 {".vrma", read_gltf_or_vrm, true},
                                                 {".bvh", read_bvh, true},
                                                 {".fbx", read_fbx, false, "Kaydara FBX"},
                                                 {".3mf", read_three_mf, false, "PK"},
                                                 {".stl", read_stl},
                                                 {".ply", read_ply}});

const Format* find_format(std::string_view extension) {
  const auto* format =
      std::find_if(kFormats.begin(), kFormats.end(), [&](const Format& f) { return f.extension == extension; });
  return format != kFormats.end() ? format : nullptr;
}

const Format* format_of(const std::filesystem::path& file) {
  return find_format(lower_case(file.extension().string()));
}

/// For a file whose name does not say, as a download's often does not.
const Format* format_from_start(std::string_view start) {
  start = without_byte_order_mark(start);
  if (start.starts_with("Kaydara FBX") || start.starts_with("; FBX")) {
    return find_format(".fbx");
  }
  if (start.starts_with("glTF")) {
    return find_format(".glb");
  }
  return find_format(start.starts_with("ply") ? ".ply" : (start.starts_with("solid") ? ".stl" : ""));
}

}  // namespace

bool is_model_file(const std::filesystem::path& file) { return format_of(file) != nullptr && !is_clip_file(file); }

bool is_clip_file(const std::filesystem::path& file) {
  return format_of(file) != nullptr && format_of(file)->only_clips;
}

Model load_model(const std::filesystem::path& file) {
  const std::string start = InputFile(file).read(0, 256);
  const std::string_view foreign = recognize_foreign_file(start);
  const Format* format = format_of(file) != nullptr ? format_of(file) : format_from_start(start);
  if (format == nullptr) {
    throw Error(file.string() + ": " + (foreign.empty() ? "" : "it is " + std::string(foreign) + "; ") +
                "the model formats are OBJ, glTF, GLB, VRM, FBX, 3MF, STL and PLY, and VRMA and BVH hold clips");
  }
  Model model;
  model.info.files.push_back(file);
  try {
    format->read(model);
    if (format->read == read_obj || format->read == read_ply || format->read == read_stl) {
      model.info.generator = generator_in(model.info.format, start);
    }
    summarize(model);
    list_human_bones(model);
  } catch (const Error&) {
    // Only now, because a binary STL file may start with anything.
    if (!foreign.empty() && (format->magic.empty() || !start.starts_with(format->magic))) {
      throw Error(file.string() + ": it is " + std::string(foreign));
    }
    throw;
  }
  return model;
}

}  // namespace celrast
