// Any bytes must give either an Error, or a file that can be played on an avatar and be posed as one.
#include <cstdint>
#include <cstdio>
#include <cstdlib>

#include "assets/animation/landmarks.h"
#include "assets/animation/pose.h"
#include "assets/cache.h"
#include "folder.h"
#include "support/mesh_faults.h"

namespace celrast {
namespace {

/// A pose may be refused. One that is not must give sound meshes.
void try_pose(const Model& model, const Pose& pose) {
  try {
    const PosedModel posed = pose_model(model, pose);
    for (const MeshInstance& instance : posed.instances) {
      if (const std::string fault = test::mesh_fault(*instance.mesh, posed.materials.size()); !fault.empty()) {
        std::fprintf(stderr, "%s\n", fault.c_str());
        std::abort();
      }
    }
    if (find_human_node(model, pose, "head")) {
      find_portrait(model, pose, posed.nodes, true);
    }
  } catch (const PoseError&) {
    return;
  }
}

void try_both_roles(const std::shared_ptr<const Model>& input) {
  static const auto avatar = AssetCache().model(test::source_path("tests/characters/files/avatar.vrm"));
  static const auto clip = AssetCache().model(test::source_path("tests/characters/files/wave.vrma"));
  if (!input->clips.empty()) {
    try_pose(*avatar, {.animation = "0", .time = 0.1, .animation_files = {input}});
    try_pose(*input, {.animation = "0", .time = 0.1, .animation_files = {input}});
  }
  try_pose(*input, {.physics = true});
  try_pose(*input, {.animation = "0",
                    .time = 0.1,
                    .animation_files = {clip},
                    .stance = Stance::kRelaxed,
                    .bones = {{"head", {0, 20, 0}}},
                    .look_at = Double3{1, 1, 3},
                    .physics = true});
}

}  // namespace
}  // namespace celrast

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view bytes(reinterpret_cast<const char*>(data), size);
  try {
    celrast::try_both_roles(
        celrast::AssetCache().model(celrast::fuzz::input_folder().write("input." CELRAST_FUZZ_FORMAT, bytes)));
  } catch (const celrast::Error&) {
    return 0;
  }
  return 0;
}
