#pragma once

#include <deque>
#include <functional>
#include <mutex>

#include "assets/animation/skeleton/springs.h"

namespace celrast {

/// The state of a model's springs at any time of one motion.
///
/// That state is defined by fixed steps from a settled start, so it is the same whichever frames were drawn before it.
/// States along the way are kept, so that the frames of a series share the steps and do not each repeat them.
class SpringHistory {
 public:
  /// The model's nodes at a time in seconds, without springs. It must start no parallel work.
  using Motion = std::function<NodePose(double)>;

  SpringHistory(const Model& model, const Double3& down) : springs_(model, down) {}

  /// Swings the spring bones of `pose`, which is the motion at `time`. Thread-safe.
  void apply(double time, NodePose& pose, const Motion& motion) const;

 private:
  struct State {
    int step = 0;
    SpringTails tails;
  };

  SpringTails tails_at(int step, const Motion& motion) const;

  Springs springs_;
  mutable std::mutex mutex_;
  mutable std::vector<State> checkpoints_;  ///< At equal intervals from the start.
  mutable std::deque<State> recent_;        ///< The last few that were asked for.
};

}  // namespace celrast
