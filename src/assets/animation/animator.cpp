#include "assets/animation/animator.h"

#include <algorithm>

#include "assets/animation/humanoid/gaze.h"
#include "assets/animation/humanoid/retarget.h"
#include "assets/animation/names.h"
#include "assets/animation/skeleton/constraints.h"
#include "assets/animation/skeleton/keyframes.h"
#include "assets/animation/spring_history.h"
#include "assets/model/assemble.h"
#include "base/limits.h"

namespace celrast {
namespace {

bool has_binds(const Expression& expression) {
  return !expression.morphs.empty() || !expression.colors.empty() || !expression.uv_transforms.empty();
}

/// Resolves a pose's names once, and then gives the nodes at any time, since springs need every step of the clip.
class Animator {
 public:
  Animator(const Model& model, const Pose& pose)
      : model_(model), pose_(pose), played_(played_clip(model, pose)), standing_(model) {
    check_bone_map(model, pose);
    if (pose.stance != Stance::kRest || !pose.bones.empty() || pose.look_at || model.avatar.gaze) {
      rig_ = find_rig(model, pose.bone_map);
    }
    if (pose.stance != Stance::kRest) {
      HumanPose human = rig_for("pose").read(standing_);
      apply_stance(*rig_, stance_turns(model, *rig_, pose.stance), {}, human);
      rig_->write(human, standing_);
    }
    if (played_ && played_->source != &model) {
      retargeting_.emplace(*played_->source, played_->clip(), model, pose);
    }
    for (const auto& [name, degrees] : pose.bones) {
      add_bone_turn(name, degrees);
    }
    if (pose.look_at) {
      if (!rig_for("look_at").bones()[bone::kHead]) {
        throw PoseError("look_at", "no head was found in " + file_name(model) + "; name it with \"bone_map\"");
      }
      turns_head_ = !eyes_move_by_expression() && !has_turning_eyes(model, *rig_);
    }
  }

  AnimatedNodes animate() const {
    const double time = played_ ? played_->time : 0;
    const std::optional<NodePose> source = source_at(time);
    AnimatedNodes result{body(time, source)};
    for (const auto& [name, weight] : pose_.expressions) {
      result.expressions.push_back({&find_expression(model_, name), weight});
    }
    if (source) {
      for (const auto& [name, node] : source->model().avatar.expression_nodes) {
        add_unless_given(name, source->states[node].translation.x, result.expressions);
      }
    }
    result.at_rest =
        !played_ && pose_.stance == Stance::kRest && bone_turns_.empty() && !pose_.look_at && !pose_.physics;
    move_eyes(source, result);
    apply_constraints(result.nodes);
    if (pose_.physics && !model_.avatar.springs.empty()) {
      swing_springs(result.nodes);
    }
    return result;
  }

 private:
  struct BoneTurn {
    std::size_t node;
    Quaternion turn;  ///< In the parent's space.
  };

  const Rig& rig_for(std::string_view key) const {
    if (!rig_) {
      throw PoseError(key, '"' + std::string(key) + "\" needs a humanoid, and none was found in " +
                               (model_.info.files.empty() ? "the shape" : file_name(model_)) +
                               "; name its bones with \"bone_map\"");
    }
    return *rig_;
  }

  /// The turn is about the figure's axes as the bone's parent carries them, so it means the same on every skeleton.
  void add_bone_turn(const std::string& name, const Double3& degrees) {
    const std::optional<HumanBone> human = rig_ ? find_human_bone(name) : std::nullopt;
    const std::optional<std::size_t> node =
        human && rig_->bones()[*human] ? rig_->bones()[*human] : find_node(model_, name);
    if (!node) {
      throw_unknown_bone(model_, "bones", name);
    }
    NodePose reference(model_);
    if (rig_) {
      rig_->write({}, reference);
    }
    const Quaternion figure = rig_ ? rig_->facing() : Quaternion::Identity();
    const Affine to_parent = inverse(reference.parent_to_model(*node)) * to_affine(figure);
    bone_turns_.push_back({*node, rotation_of(to_parent * to_affine(turn_xyz(degrees)) * inverse(to_parent))});
  }

  /// The animation file in its own clip's pose, if the clip is a file's.
  std::optional<NodePose> source_at(double time) const {
    if (!played_ || !retargeting_) {
      return std::nullopt;
    }
    NodePose source = *rest_pose(*played_->source);
    apply_clip(played_->clip(), time, source.states);
    source.update_all();
    return source;
  }

  /// All that comes before the eyes.
  NodePose body(double time, const std::optional<NodePose>& source) const {
    NodePose nodes = standing_;
    if (source && retargeting_) {
      retargeting_->apply(*source, nodes);
    } else if (played_) {
      apply_clip(played_->clip(), time, nodes.states);
      nodes.update_all();
    }
    if (pose_.look_at && turns_head_) {
      turn_head(*rig_, *pose_.look_at, nodes);
    }
    for (const BoneTurn& bone : bone_turns_) {
      nodes.set_rotation(bone.node, bone.turn * nodes.rotation(bone.node));
      nodes.update_subtree(bone.node);
    }
    return nodes;
  }

  void add_unless_given(std::string_view name, double weight, ExpressionWeights& weights) const {
    const Expression* expression = expression_named(model_, name);
    if (expression != nullptr &&
        std::ranges::find(weights, expression, &ExpressionWeight::expression) == weights.end()) {
      weights.push_back({expression, std::clamp(weight, 0.0, 1.0)});
    }
  }

  bool eyes_move_by_expression() const {
    return model_.avatar.gaze && model_.avatar.gaze->by_expression &&
           std::ranges::any_of(kGazeExpressions, [&](std::string_view name) {
             const Expression* expression = expression_named(model_, name);
             return expression != nullptr && has_binds(*expression);
           });
  }

  /// Follows `look_at`, or else the clip's gaze; and settles the expressions' weights, since gaze is among them.
  void move_eyes(const std::optional<NodePose>& source, AnimatedNodes& result) const {
    const std::optional<GazeRanges>& ranges = model_.avatar.gaze;
    if (!ranges || !rig_ || !rig_->bones()[bone::kHead]) {
      settle_weights(result.expressions);
      return;
    }
    std::optional<Gaze> gaze;
    if (pose_.look_at) {
      gaze = gaze_at(*rig_, result.nodes, *pose_.look_at);
    } else if (const std::optional<std::size_t> node = source ? source->model().avatar.gaze_node : std::nullopt) {
      gaze = Gaze::along(source->rotation(*node) * Double3{0, 0, 1});
    }
    for (std::size_t i = 0; gaze && ranges->by_expression && i < kGazeExpressions.size(); ++i) {
      add_unless_given(kGazeExpressions[i], gaze_weights(*ranges, *gaze)[i], result.expressions);
    }
    settle_weights(result.expressions);
    if (ranges->by_expression) {
      return;
    }
    // On an avatar whose eyes move by bone, the gaze expressions are empty. They turn the bones instead.
    GazeWeights weights{};
    for (const auto& [expression, weight] : result.expressions) {
      for (std::size_t i = 0; expression->group == Expression::kGaze && i < weights.size(); ++i) {
        weights[i] +=
            expression == expression_named(model_, kGazeExpressions[i]) && !has_binds(*expression) ? weight : 0;
      }
    }
    if (weights != GazeWeights{}) {
      gaze = gaze_of_weights(*ranges, weights);
    }
    if (gaze) {
      turn_eyes(*rig_, *ranges, *gaze, result.nodes);
      result.at_rest = false;
    }
  }

  /// All that body() depends on but the time.
  std::string motion_key() const {
    std::string key = "springs";
    const auto add = [&](const auto& value) { key.append(reinterpret_cast<const char*>(&value), sizeof value); };
    add(played_ ? std::array<std::uint64_t, 2>{played_->source->serial, played_->index}
                : std::array<std::uint64_t, 2>{});
    add(pose_.stance);
    add(pose_.down);
    add(turns_head_);
    add(turns_head_ ? pose_.look_at.value_or(Double3{}) : Double3{});
    add(bone_turns_.size());
    for (const BoneTurn& bone : bone_turns_) {
      add(bone.node);
      add(from_eigen(bone.turn));
    }
    for (const auto& [which, name] : pose_.bone_map) {
      (key.append(which) += '\0').append(name) += '\0';
    }
    return key;
  }

  void swing_springs(NodePose& nodes) const {
    // Past the clip's end its last pose holds, and the springs have this long to come to rest.
    constexpr double kSecondsToRest = 5;
    const double duration = played_ ? played_->duration() : 0;
    const double time = played_ ? std::clamp(pose_.time, 0.0, duration + kSecondsToRest) : 0;
    if (time > limits::kPhysicsSeconds) {
      throw PoseError("physics", "\"physics\" runs from the clip's start, and the limit is " +
                                     std::to_string(limits::kPhysicsSeconds) + " seconds");
    }
    const auto history =
        model_.derived.get(motion_key(), [&] { return std::make_shared<SpringHistory>(model_, pose_.down); });
    history->apply(time, nodes, [&](double at) {
      const double held = std::min(at, duration);
      NodePose unswung = body(held, source_at(held));
      apply_constraints(unswung);
      return unswung;
    });
  }

  const Model& model_;
  const Pose& pose_;
  std::optional<PlayedClip> played_;
  std::shared_ptr<const Rig> rig_;  ///< Null if the model has none, or the pose needs none.
  NodePose standing_;               ///< At rest, or in the stance.
  std::optional<Retargeting> retargeting_;
  std::vector<BoneTurn> bone_turns_;
  bool turns_head_ = false;  ///< Whether `look_at` turns the head, because the eyes cannot move.
};

}  // namespace

AnimatedNodes animate_nodes(const Model& model, const Pose& pose) { return Animator(model, pose).animate(); }

}  // namespace celrast
