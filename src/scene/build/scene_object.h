#pragma once

#include <memory>
#include <optional>

#include "assets/animation/pose.h"
#include "scene/keys/object_keys.h"

namespace celrast {

/// The node of another object that carries an attached one.
struct Holder {
  std::size_t object = 0;
  std::size_t node = 0;
  Affine to_node;  ///< From the attached object's model.

  /// The attached object's `to_world`, given the holding object's and its pose.
  Affine to_world(const Affine& holder_to_world, const PosedModel& posed) const {
    return holder_to_world * posed.nodes[node] * to_node;
  }
};

/// What an object plays in one of a series' clips.
struct ObjectClip {
  std::optional<std::string> animation;  ///< None for its pose without a clip.
  double duration = 0;
};

struct SceneObject {
  ObjectKeys keys;                          ///< Its pose is that of this picture.
  std::shared_ptr<const PosedModel> posed;  ///< Null if there was a problem.
  double playing = 0;                       ///< The length of the clip that the shot plays on it; 0 if it stands still.
  /// In a series of several clips, one for each, unless its model has none. The camera must frame them all.
  std::vector<ObjectClip> clips;
  /// If it plays in place: where its keys put it. `keys.to_world` then has the root's travel taken out.
  std::optional<Affine> standing;
  std::optional<Holder> holder;  ///< If it is attached. make_draws() then sets its `to_world`.
};

}  // namespace celrast
