#include "batch/run/pipeline.h"

#include <fmt/core.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <chrono>
#include <exception>
#include <memory>
#include <utility>

#include "batch/plan/destination.h"
#include "celrast/error.h"

namespace celrast {
namespace {

/// Pictures are drawn side by side only while one on each thread stays within this many pixels in all. Larger ones
/// take turns, each on every thread, which bounds the memory and costs little: they have tiles enough for all.
constexpr std::int64_t kPixelsInFlight = std::int64_t{1} << 26U;

/// Outcomes are reported in order, so threads need this many jobs each to run on while a slow one is finished.
constexpr int kJobsPerThread = 4;

/// One job on its way through the pipeline.
class Work {
 public:
  Work(const Plan& plan, int index, RenderContext& context) {
    const Job job = plan.job(index);
    std::string error;
    const double seconds = attempt(job, error, [&] { loaded_.emplace(plan, job, context); });
    for (const Pass pass : plan.series().passes) {
      outcomes_.push_back({.error = error,
                           .input = job.input,
                           .name = picture_name(job.name, pass),
                           .pass = pass,
                           .seconds = outcomes_.empty() ? seconds : 0});
    }
  }

  std::int64_t pixels() const { return loaded_ ? loaded_->pixels() : 0; }
  const std::vector<Outcome>& outcomes() const { return outcomes_; }

  /// Does nothing the second time.
  void finish(const PictureHandler& handle) {
    if (!loaded_) {
      return;
    }
    // The first page has an outcome for each pass, and drawing it tells how many more there are.
    const std::size_t passes = outcomes_.size();
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows inside the loop.
    for (std::size_t i = 0; i < outcomes_.size(); ++i) {
      Outcome& outcome = outcomes_[i];
      outcome.width = loaded_->cells().largest().width;
      outcome.height = loaded_->cells().largest().height;
      outcome.guessed = loaded_->cells().guessed();
      outcome.hint = loaded_->cells().hint();
      outcome.seconds += attempt(loaded_->job(), outcome.error, [&] { handle(*loaded_, outcome); });
      const std::vector<std::string> warnings = loaded_->cells().warnings();
      outcome.warnings.insert(outcome.warnings.begin(), warnings.begin(), warnings.end());
      add_pages(outcome.pages, passes);
    }
    loaded_.reset();
  }

 private:
  void add_pages(int pages, std::size_t passes) {
    for (std::size_t i = outcomes_.size(); i < pages * passes; ++i) {
      const Pass pass = outcomes_[i % passes].pass;
      const auto page = static_cast<int>(i / passes);
      const Job& job = loaded_.value().job();
      outcomes_.push_back({.input = job.input, .name = picture_name(job.name, pass, page), .pass = pass, .page = page});
    }
  }

  /// Returns the seconds taken. A thread that waits inside the step takes on no other job meanwhile.
  static double attempt(const Job& job, std::string& error, const std::function<void()>& step) {
    const auto start = std::chrono::steady_clock::now();
    try {
      tbb::this_task_arena::isolate(step);
    } catch (const std::exception&) {
      error = current_error(job.input->file);
    }
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  std::optional<LoadedJob> loaded_;
  std::vector<Outcome> outcomes_;
};

}  // namespace

std::string_view status_name(Status status) {
  constexpr std::array<std::string_view, 7> kNames{"written", "skipped", "passed", "failed",
                                                   "missing", "updated", "error"};
  return kNames[static_cast<std::size_t>(status)];
}

Image draw_picture(LoadedJob& job, Outcome& outcome) {
  Image image = job.draw(outcome.pass, outcome.page);
  outcome.pages = job.page_count();
  outcome.width = image.width();
  outcome.height = image.height();
  return image;
}

std::string current_error(const std::filesystem::path& file) {
  try {
    throw;
  } catch (const Error& error) {
    return error.what();
  } catch (const std::bad_alloc&) {
    return fmt::format("{}: out of memory", file.string());
  } catch (const std::exception& error) {
    return fmt::format("{}: {}", file.string(), error.what());
  }
}

void run_jobs(const Plan& plan, Shard shard, RenderContext& context, const PictureHandler& handle,
              const OutcomeHandler& report) {
  const int threads = tbb::this_task_arena::max_concurrency();
  int next = shard.index;
  // An exception that passed through TBB would leak the jobs in flight, so they drain first.
  std::exception_ptr failure;
  std::atomic<bool> failed = false;
  const auto take = [&](tbb::flow_control& flow) {
    if (next >= plan.job_count() || failed) {
      flow.stop();
    }
    return std::exchange(next, next + shard.count);
  };
  const auto start = [&](int index) {
    auto work = std::make_shared<Work>(plan, index, context);
    if (work->pixels() * threads <= kPixelsInFlight) {
      work->finish(handle);
    }
    return work;
  };
  const auto end = [&](const std::shared_ptr<Work>& work) {
    if (failed) {
      return;
    }
    try {
      work->finish(handle);
      std::ranges::for_each(work->outcomes(), std::cref(report));
    } catch (...) {
      failure = std::current_exception();
      failed = true;
    }
  };
  tbb::parallel_pipeline(kJobsPerThread * threads,
                         tbb::make_filter<void, int>(tbb::filter_mode::serial_in_order, take) &
                             tbb::make_filter<int, std::shared_ptr<Work>>(tbb::filter_mode::parallel, start) &
                             tbb::make_filter<std::shared_ptr<Work>, void>(tbb::filter_mode::serial_in_order, end));
  if (failure) {
    std::rethrow_exception(failure);
  }
}

}  // namespace celrast
