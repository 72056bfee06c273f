#include "assets/animation/spring_history.h"

#include <algorithm>

namespace celrast {

SpringTails SpringHistory::tails_at(int step, const Motion& motion) const {
  constexpr int kCheckpointInterval = kSpringStepsPerSecond / 2;
  // Threads ask for frames a little out of order.
  constexpr std::size_t kRecentStates = 16;

  const std::scoped_lock lock(mutex_);
  if (checkpoints_.empty()) {
    checkpoints_.push_back({0, springs_.settle(motion(0))});
  }
  const State* start = &checkpoints_[std::min<std::size_t>(step / kCheckpointInterval, checkpoints_.size() - 1)];
  for (const State& known : recent_) {
    start = known.step > start->step && known.step <= step ? &known : start;
  }
  State state = *start;
  while (state.step < step) {
    ++state.step;
    springs_.step(motion(static_cast<double>(state.step) / kSpringStepsPerSecond), state.tails);
    if (state.step == kCheckpointInterval * std::ssize(checkpoints_)) {
      checkpoints_.push_back(state);
    }
  }
  if (recent_.size() == kRecentStates) {
    recent_.pop_front();
  }
  return recent_.emplace_back(std::move(state)).tails;
}

void SpringHistory::apply(double time, NodePose& pose, const Motion& motion) const {
  const double steps = time * kSpringStepsPerSecond;
  const double next = std::ceil(steps);
  springs_.apply(tails_at(static_cast<int>(next), motion), 1 - (next - steps), pose);
}

}  // namespace celrast
