#pragma once

#include <filesystem>
#include <map>
#include <mutex>
#include <optional>
#include <vector>

#include "batch/output/input_guard.h"
#include "batch/plan/destination.h"
#include "batch/run/pipeline.h"

namespace celrast {

struct TestOptions {
  std::filesystem::path golden_folder;
  Tolerance tolerance;
  bool update = false;
  Compression compression = Compression::kFast;  ///< Of the goldens that are written.
  /// Where the pictures of each test that does not pass are kept, under the outcome's name.
  std::optional<std::filesystem::path> evidence_folder;
};

/// Holds a run's pictures against their goldens. Thread-safe. Everything throws Error.
class Tester {
 public:
  Tester(const Plan& plan, InputGuard& guard, TestOptions options);

  /// Sets the outcome's golden, comparison and status.
  void test(const LoadedJob& job, const Image& actual, Outcome& outcome);

  /// The PNG files under the golden folder that no job of any shard makes and no scene reads.
  std::vector<std::filesystem::path> stale_goldens();
  /// Whether the golden of any job of any shard is there.
  bool has_any_golden() const;

 private:
  const Plan& plan_;
  InputGuard& guard_;
  TestOptions options_;
  Destination goldens_;
  std::mutex mutex_;
  std::map<std::string, int> page_counts_;  ///< Of the packed sheets that were tested, by their jobs' names.
};

}  // namespace celrast
