#include "cli/run.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/threads.h"
#include "cli/console.h"
#include "cli/likely_mistakes.h"
#include "cli/options.h"
#include "cli/progress.h"

namespace celrast::cli {
namespace {

/// Planning may load the inputs, to count their frames, so it too keeps to the threads that the arguments allow.
std::unique_ptr<const Plan> make_plan(std::vector<Input> inputs, Series series, int threads, RenderContext& context) {
  const auto list_clips = [&context](SceneRequest request) {
    request.only_clips = true;
    return context.load(request).clips;
  };
  std::unique_ptr<const Plan> plan;
  run_on_threads(threads, [&] { plan = std::make_unique<Plan>(std::move(inputs), std::move(series), list_clips); });
  return plan;
}

}  // namespace

void add_comparison(const Comparison& comparison, JsonObject& json) {
  json.flag("same_size", comparison.same_size);
  if (comparison.same_size) {
    json.whole("differing_pixels", comparison.differing_pixels);
  }
  if (comparison.worst_delta > 0) {
    json.object("worst", JsonObject()
                             .whole("delta", comparison.worst_delta)
                             .whole("x", comparison.worst_x)
                             .whole("y", comparison.worst_y));
  }
}

JsonObject outcome_json(const Outcome& outcome) {
  JsonObject json;
  json.text("input", outcome.input->file).text("status", status_name(outcome.status));
  json.text("name", outcome.name).text("pass", pass_name(outcome.pass));
  if (!outcome.output.empty()) {
    json.text("output", outcome.output.string());
  }
  if (!outcome.golden.empty()) {
    json.text("golden", outcome.golden.string());
  }
  if (outcome.width > 0) {
    json.whole("width", outcome.width).whole("height", outcome.height);
  }
  if (outcome.comparison) {
    add_comparison(*outcome.comparison, json);
  }
  if (outcome.status == Status::kError) {
    json.text("error", outcome.error);
  }
  if (!outcome.guessed.empty()) {
    json.text("auto", outcome.guessed);
  }
  return json.texts("warnings", outcome.warnings).real("seconds", outcome.seconds);
}

Run::Run(const Arguments& arguments, Series series)
    : folder_given_(std::ranges::any_of(arguments.operands, is_folder)),
      shard_(read_shard(arguments)),
      threads_(read_threads(arguments)),
      quiet_(arguments.has(kQuiet)),
      json_(arguments.has(kJson)),
      context_(read_isa(arguments)),
      plan_(make_plan(find_inputs(arguments.operands, passed_over_), std::move(series), threads_, context_)),
      guard_(*plan_, context_, shard_) {
  if (!quiet_) {
    const auto note = [](const std::string& sentence) { print_message("note: " + sentence); };
    std::ranges::for_each(likely_mistakes(arguments.operands, plan_->series()), note);
    std::ranges::for_each(passed_over_, note);
  }
}

Destination Run::destination(const std::filesystem::path& path) const {
  return Destination::choose(path, *plan_, folder_given_);
}

void Run::on_threads(const std::function<void()>& work) const { run_on_threads(threads_, work); }

void Run::execute(const PictureHandler& handle, const OutcomeHandler& print) {
  Progress progress(shard_.share_of(plan_->job_count()) * static_cast<int>(plan_->series().passes.size()), !quiet_);
  on_threads([&] {
    run_jobs(*plan_, shard_, context_, handle, [&](const Outcome& outcome) {
      ++totals_[outcome.status];
      print_problems(outcome);
      print(outcome);
      if (outcome.page == 0) {
        progress.advance(outcome.status == Status::kSkipped);
      }
    });
  });
  seconds_ = progress.seconds();
}

void Run::print_problems(const Outcome& outcome) {
  if (std::exchange(last_input_, outcome.input) != outcome.input) {
    said_of_last_input_.clear();
  }
  // A problem with an option or a shared file does not itself say which of many inputs it stopped.
  const auto located = [&](const std::string& text) {
    const std::string& input = outcome.input->file;
    return plan_->inputs().size() > 1 && text.find(input) == std::string::npos ? fmt::format("{} (for {})", text, input)
                                                                               : text;
  };
  for (const std::string& warning : outcome.warnings) {
    if (said_of_last_input_.insert(warning).second) {
      print_warning(located(warning));
    }
  }
  if (!outcome.guessed.empty()) {
    advise("auto", outcome, outcome.guessed);
  }
  if (outcome.status == Status::kError && said_of_last_input_.insert(outcome.error).second) {
    print_error(located(outcome.error));
  }
}

void Run::advise(std::string_view kind, const Outcome& outcome, const std::string& text) {
  const std::string line = fmt::format("{}: {}: {}", kind, outcome.input->file, text);
  if (!quiet_ && said_of_last_input_.insert(line).second) {
    print_message(line);
  }
}

int Run::finish() const {
  std::vector<std::string> parts;
  int pictures = 0;
  for (const auto& [status, total] : totals_) {
    parts.push_back(status == Status::kError ? counted(total, "error")
                                             : fmt::format("{} {}", total, status_name(status)));
    pictures += total;
  }
  if (!quiet_ && (pictures != 1 || totals_.contains(Status::kSkipped))) {
    print_message(pictures == 0 ? "this shard has no jobs"
                                : fmt::format("{} in {:.2f} s", fmt::join(parts, ", "), seconds_));
  }
  if (totals_.contains(Status::kError)) {
    return kFailure;
  }
  return totals_.contains(Status::kFailed) || totals_.contains(Status::kMissing) ? kPicturesDiffer : kSuccess;
}

}  // namespace celrast::cli
