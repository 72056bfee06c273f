#pragma once

#include <functional>
#include <map>
#include <set>

#include "batch/output/escape.h"
#include "batch/output/input_guard.h"
#include "batch/plan/destination.h"
#include "batch/run/pipeline.h"
#include "cli/command.h"

namespace celrast::cli {

void add_comparison(const Comparison& comparison, JsonObject& json);

/// What `render`, `test` and `check` share: the jobs that the arguments ask for, and all that is said of them on
/// standard error. Everything throws Error.
class Run {
 public:
  Run(const Arguments& arguments, Series series);

  const Plan& plan() const { return *plan_; }
  InputGuard& guard() { return guard_; }
  bool folder_given() const { return folder_given_; }
  bool quiet() const { return quiet_; }
  bool json() const { return json_; }

  /// The place that `-o PATH` names.
  Destination destination(const std::filesystem::path& path) const;

  /// Does the jobs, and prints their errors and warnings. `print` is given each outcome, in order.
  void execute(const PictureHandler& handle, const OutcomeHandler& print);

  /// Prints a line about the input of the outcome in hand, once for that input, and not in a quiet run.
  void advise(std::string_view kind, const Outcome& outcome, const std::string& text);

  /// Runs later work on the threads that the arguments allow.
  void on_threads(const std::function<void()>& work) const;

  /// Prints the totals, and returns the exit status that they call for.
  int finish() const;

 private:
  void print_problems(const Outcome& outcome);

  std::vector<std::string> passed_over_;
  bool folder_given_;
  Shard shard_;
  int threads_;
  bool quiet_;
  bool json_;
  RenderContext context_;
  std::unique_ptr<const Plan> plan_;
  InputGuard guard_;
  std::map<Status, int> totals_;
  double seconds_ = 0;
  const Input* last_input_ = nullptr;
  std::set<std::string> said_of_last_input_;
};

/// The line of --json.
JsonObject outcome_json(const Outcome& outcome);

}  // namespace celrast::cli
