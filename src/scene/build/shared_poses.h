#pragma once

#include <functional>
#include <memory>
#include <string>

#include "assets/animation/pose.h"
#include "scene/build/shot.h"

namespace celrast {

/// Every view of a turntable shows the same poses, so the model keeps them, within a budget, until the last view has
/// had them. `key` is the pose's Fingerprint, and `make` is called if the pose was not kept. Thread-safe.
std::shared_ptr<const PosedModel> share_between_views(const Model& model, const Shot& shot, const std::string& key,
                                                      const std::function<PosedModel()>& make);

}  // namespace celrast
