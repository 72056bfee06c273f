#include "scene/auto/survey.h"

#include "assets/model/model_data.h"
#include "scene/auto/creases.h"
#include "scene/auto/main_bounds.h"
#include "scene/auto/upright.h"
#include "scene/build/decals.h"
#include "scene/build/facets.h"
#include "scene/build/fingerprint.h"

namespace celrast {
namespace {

/// Larger models are scans, which have no flat faces, and the search would take longer than the picture.
constexpr std::size_t kMostSearchedForDecals = 300'000;

Placement find_placement(const PosedModel& posed, const ModelInfo& info) {
  const std::optional<Box> subject = find_main_bounds(posed);
  const Box box = subject ? *subject : rough_bounds(posed);
  return {box, subject.has_value(), !box.empty() && has_z_up(posed, info, box)};
}

}  // namespace

std::shared_ptr<const Survey> survey_of(const ObjectKeys& keys) {
  Pose pose;
  pose.hide = keys.pose.hide;
  pose.scene = keys.pose.scene;
  pose.variant = keys.pose.variant;
  return keys.model->derived.get(Fingerprint().text("survey").pose(*keys.model, pose).bytes(), [&] {
    const PosedModel posed = pose_model(*keys.model, pose);
    const ModelInfo& info = model_info(*keys.model);
    return std::make_shared<const Survey>(Survey{find_placement(posed, info), survey_surfaces(posed, info),
                                                 looks_machined(posed),
                                                 info.triangles <= kMostSearchedForDecals && has_decals(posed)});
  });
}

std::string hint_for(const SceneObject& object) {
  const ObjectKeys& keys = object.keys;
  if (keys.pose.animation || keys.bounds || keys.table->find("rotation") != nullptr ||
      keys.table->find("up") != nullptr) {
    return {};
  }
  const Placement placement = *keys.model->derived.get(
      Fingerprint().text("placement").pose(*keys.model, keys.pose).bytes(),
      [&] { return std::make_shared<const Placement>(find_placement(*object.posed, model_info(*keys.model))); });
  if (placement.z_up) {
    return "the model seems to have +z up; --auto stands it up";
  }
  return placement.cropped ? "far specks or unseen planes make the model small; --auto frames past them" : "";
}

}  // namespace celrast
