#include "base/threads.h"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/task_arena.h>

#include <optional>
#include <string>

#include "base/limits.h"
#include "celrast/error.h"

namespace celrast {

void run_on_threads(int threads, const std::function<void()>& work) {
  if (threads < 0 || threads > limits::kThreads) {
    throw Error("threads must be from 0 to " + std::to_string(limits::kThreads) + ", not " + std::to_string(threads));
  }
  if (threads == 0) {
    work();
    return;
  }
  // TBB starts one thread per core unless told otherwise. The setting is the whole process's, so it is only raised.
  std::optional<tbb::global_control> more_than_cores;
  if (threads > tbb::info::default_concurrency()) {
    more_than_cores.emplace(tbb::global_control::max_allowed_parallelism, threads);
  }
  tbb::task_arena(threads).execute(work);
}

}  // namespace celrast
