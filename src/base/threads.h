#pragma once

#include <functional>

namespace celrast {

/// Runs `work` in a TBB arena of that many threads, even if there are fewer cores. With 0 it stays in the caller's
/// arena, which has every core unless the caller chose otherwise. Throws Error for a count beyond the limits.
void run_on_threads(int threads, const std::function<void()>& work);

}  // namespace celrast
