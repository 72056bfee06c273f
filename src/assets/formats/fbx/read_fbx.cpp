#include "assets/formats/fbx/read_fbx.h"

#include <array>

#include "assets/formats/fbx/clips.h"
#include "assets/formats/fbx/nodes.h"
#include "assets/model/assemble.h"

namespace celrast {
namespace {

/// From the file's axes and unit to metres with +Y up and +Z in front.
Affine fbx_to_model(Model& model, const fbx::Object& settings) {
  const double centimetres = settings.number("UnitScaleFactor", 1);
  const double metres = (centimetres > 1e-9 && centimetres < 1e12 ? centimetres : 1) / 100;
  const std::array<std::string, 3> names{"CoordAxis", "UpAxis", "FrontAxis"};
  const std::array<Double3, 3> targets{{{metres, 0, 0}, {0, metres, 0}, {0, 0, metres}}};
  std::array<Double3, 3> images{};
  for (std::int64_t i = 0; i < 3; ++i) {
    if (const std::int64_t axis = settings.integer(names[i], i); axis >= 0 && axis < 3) {
      images[axis] = settings.integer(names[i] + "Sign", 1) < 0 ? -targets[i] : targets[i];
    }
  }
  if (std::ranges::find(images, Double3{}) != images.end()) {
    warn(model, "its settings do not name three different axes; took +Y as up");
    images = targets;
  }
  return {images[0], images[1], images[2], {}};
}

}  // namespace

void read_fbx(Model& model) {
  const auto document = std::make_shared<const fbx::Document>(model.info.files[0]);
  model.info.format = "FBX";
  model.info.generator = document->generator();
  model.root = fbx_to_model(model, document->settings());
  fbx::Materials materials(model, *document);
  fbx::Meshes meshes(model, *document, materials);
  std::vector<fbx::RigNode> rig = fbx::read_nodes(model, *document, meshes);
  materials.finish();
  fbx::add_clips(model, document, std::move(rig));
}

}  // namespace celrast
