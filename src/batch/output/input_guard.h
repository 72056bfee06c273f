#pragma once

#include <filesystem>
#include <memory>

#include "batch/run/loaded_job.h"

namespace celrast {

/// Keeps a run from replacing or deleting a file that any of its scenes reads. Thread-safe.
///
/// To know those files is to load every scene, so that is put off until a file that exists is about to go.
class InputGuard {
 public:
  InputGuard(const Plan& plan, RenderContext& context, Shard shard);
  ~InputGuard();

  /// Throws Error if writing `output` for `job` would replace an input.
  void check(const std::filesystem::path& output, const LoadedJob& job);

  bool is_input(const std::filesystem::path& file);
  /// Whether every scene loads. The files of one that does not are only partly known.
  bool knows_every_input();

 private:
  struct Survey;
  const Survey& survey();

  const Plan& plan_;
  RenderContext& context_;
  Shard shard_;
  std::unique_ptr<Survey> survey_;
};

}  // namespace celrast
