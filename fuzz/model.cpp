// Any bytes must give either an Error or a model that keeps its promises in every pose.
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "assets/animation/pose.h"
#include "assets/cache.h"
#include "celrast/error.h"
#include "folder.h"
#include "support/mesh_faults.h"
#include "three_mf_parts.h"

namespace celrast {
namespace {

void check(const Model& model, const Pose& pose) {
  const PosedModel posed = pose_model(model, pose);
  for (const MeshInstance& instance : posed.instances) {
    if (const std::string fault = test::mesh_fault(*instance.mesh, posed.materials.size()); !fault.empty()) {
      std::fprintf(stderr, "%s\n", fault.c_str());
      std::abort();
    }
  }
}

void check_poses(const Model& model) {
  const ModelInfo& info = model_info(model);
  check(model, {.rewind = true});
  Pose pose{.time = 0.3, .normals = static_cast<NormalMode>(info.triangles % 3), .tangents = true};
  if (!info.animations.empty()) {
    pose.animation = info.animations.back().name;
  }
  for (const std::string& name : info.expressions) {
    pose.expressions[name] = 0.75;
  }
  if (info.nodes.size() > 1) {
    pose.hide = {info.nodes.back().name};
  }
  check(model, pose);
}

}  // namespace
}  // namespace celrast

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  const auto& folder = celrast::fuzz::input_folder();
  // An OBJ file with no library of its own gets the one of its name, so the same bytes try both parsers.
  folder.write("input.mtl", bytes);
  const std::string file =
      std::string_view(CELRAST_FUZZ_FORMAT) == "3mf" ? celrast::fuzz::as_3mf(bytes) : std::string(bytes);
  try {
    celrast::check_poses(*celrast::AssetCache().model(folder.write("input." CELRAST_FUZZ_FORMAT, file)));
  } catch (const celrast::Error&) {
    return 0;
  }
  return 0;
}
