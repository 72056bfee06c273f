#include <fmt/core.h>

#include <utility>

#include "assets/readers.h"
#include "batch/golden/report.h"
#include "batch/golden/tester.h"
#include "batch/output/output.h"
#include "batch/output/saver.h"
#include "celrast/error.h"
#include "cli/console.h"
#include "cli/encoding_options.h"
#include "cli/options.h"
#include "cli/run.h"
#include "cli/series_options.h"

namespace celrast::cli {
namespace {

namespace fs = std::filesystem;

constexpr Option kGolden{"golden", "DIR", "the folder of stored pictures; required"};
constexpr Option kUpdate{"update", "", "write the goldens that are missing or fail, and no others"};
constexpr Option kPrune{"prune", "", "delete the goldens that none of these inputs makes; without it they are listed"};
constexpr Option kReport{"report", "DIR", "write index.html, with actual, expected and diff pictures"};
constexpr Option kJunit{"junit", "FILE", "write JUnit XML, with the pictures as attachments"};
constexpr Option kTestOutput{"output", "PATH", "also save every picture, as render does", 'o'};
constexpr Option kTestResume{"resume", "",
                             "with -o: compare saved pictures that are up to date, and draw only the rest"};

TestOptions read_test_options(const Arguments& arguments) {
  const auto golden = arguments.text(kGolden);
  if (!golden) {
    throw Error("test needs --golden DIR, the folder of stored pictures; add --update to make them");
  }
  TestOptions options{.golden_folder = *golden,
                      .tolerance = read_tolerance(arguments),
                      .update = arguments.has(kUpdate),
                      .compression = read_compression(arguments),
                      .evidence_folder = arguments.text(kReport)};
  if (const auto junit = arguments.text(kJunit); junit && !options.evidence_folder) {
    options.evidence_folder = fs::path(*junit).replace_extension().concat("-pictures");
  }
  return options;
}

fs::path resolved(const fs::path& path) { return fs::weakly_canonical(fs::absolute(path)); }

bool is_within(const fs::path& path, const fs::path& folder) {
  const fs::path relative = path.lexically_relative(folder);
  return !relative.empty() && *relative.begin() != "..";
}

std::optional<Destination> read_destination(const Arguments& arguments, const Run& run, const TestOptions& options) {
  const auto output = arguments.text(kTestOutput);
  if (!output) {
    if (arguments.has(kTestResume)) {
      throw Error("test --resume needs -o, where the pictures of the earlier run are");
    }
    return std::nullopt;
  }
  if (*output == "-") {
    throw Error("-o -: test prints its results to standard output; name a file or a folder");
  }
  if (!is_folder(*output)) {
    require_png_name(*output, "test");
  }
  Destination destination = run.destination(*output);
  const fs::path goldens = resolved(options.golden_folder);
  // The input folder's tree may lead from above the golden folder into it.
  for (int i = 0; i < run.plan().job_count(); ++i) {
    if (is_within(resolved(destination.picture(run.plan().job(i), Pass::kColor)), goldens)) {
      throw Error(fmt::format("-o {}: pictures saved here would replace the goldens; --update does that", *output));
    }
  }
  return destination;
}

/// Updates this input's goldens and no other's. Alone, it is no longer below a folder, so the golden folder goes down.
std::string accept_command(const Arguments& arguments, const Outcome& outcome) {
  const std::string& input = outcome.input->file;
  std::string command = fmt::format("{} test {} --golden {}", shell_word(arguments.program),
                                    shell_word(input.starts_with('-') ? "./" + input : input),
                                    shell_word(outcome.golden.parent_path().string()));
  for (const Option& option : join({scene_options(), series_options(), tolerance_options(), {kCompression}})) {
    for (const std::string& value : arguments.all(option)) {
      command += fmt::format(" --{}{}", option.name, option.value.empty() ? "" : ' ' + shell_word(value));
    }
  }
  return command + " --update";
}

void print_record(const TestRecord& record, const Run& run) {
  const Outcome& outcome = record.outcome;
  const std::string status = fmt::format("{:8}", status_name(outcome.status));
  const std::string details = fmt::format("{}: {}", outcome.name, explain(outcome));
  if (run.json()) {
    JsonObject json = outcome_json(outcome);
    print_result((record.accept_command.empty() ? json : json.text("accept", record.accept_command)).str());
  } else if (!record.accept_command.empty()) {
    print_result(Color::kRed, status, fmt::format("{}\n        to accept: {}", details, record.accept_command));
  } else if (outcome.status == Status::kUpdated && !run.quiet()) {
    print_result(Color::kYellow, status, details);
  } else if (outcome.status == Status::kPassed && !run.quiet()) {
    print_result(Color::kGreen, status, outcome.comparison->worst_delta == 0 ? outcome.name : details);
  }
}

void handle_stale_goldens(const Arguments& arguments, Run& run, Tester& tester) {
  const std::vector<fs::path> stale = tester.stale_goldens();
  const bool prune = arguments.has(kPrune);
  if (prune && !stale.empty() && !run.guard().knows_every_input()) {
    throw Error("nothing was pruned, since a scene did not load and the pictures that it reads are unknown");
  }
  if (prune && !stale.empty() && !tester.has_any_golden()) {
    throw Error("nothing was pruned, since the folder holds no golden of these inputs and may be the wrong one");
  }
  // Whoever tests a few files out of a suite has no use for a list of the rest.
  constexpr std::size_t kShortList = 5;
  if (!prune && !run.folder_given() && !run.json() && !run.quiet() && stale.size() > kShortList) {
    print_result(Color::kYellow, "stale   ", fmt::format("{} goldens that none of these inputs makes", stale.size()));
    return;
  }
  const std::string_view status = prune ? "pruned" : "stale";
  for (const fs::path& golden : stale) {
    std::error_code error;
    if (prune && !fs::remove(golden, error) && error) {
      throw Error(fmt::format("{}: cannot delete this file: {}", golden.string(), error.message()));
    }
    if (run.json()) {
      print_result(JsonObject().text("golden", golden.string()).text("status", status).str());
    } else if (!run.quiet()) {
      print_result(Color::kYellow, fmt::format("{:8}", status), golden.string() + ": none of these inputs makes it");
    }
  }
}

void remove_reports(const Arguments& arguments) {
  if (const auto junit = arguments.text(kJunit)) {
    if (*junit == "-" || is_scene_file(*junit) || is_model_file(*junit) || is_clip_file(*junit)) {
      throw Error(fmt::format("--junit {}: this names the XML file to write, not an input or a stream", *junit));
    }
    remove_report(*junit);
  }
  if (const auto folder = arguments.text(kReport)) {
    remove_report(fs::path(*folder) / "index.html");
  }
}

void write_reports(const Arguments& arguments, Run& run, const fs::path& evidence_folder,
                   const std::vector<TestRecord>& records) {
  if (const auto junit = arguments.text(kJunit)) {
    write_output(*junit, junit_report(records, evidence_folder));
  }
  if (arguments.has(kReport)) {
    const fs::path page = evidence_folder / "index.html";
    write_output(page, html_report(records));
    if (!run.quiet()) {
      print_message("report: " + page.string());
    }
  }
}

int test(const Arguments& arguments) {
  const TestOptions options = read_test_options(arguments);
  Series series = read_series(arguments);
  series.request.strict = true;
  Run run(arguments, std::move(series));

  Tester tester(run.plan(), run.guard(), options);
  std::optional<Saver> saver;
  if (const auto destination = read_destination(arguments, run, options)) {
    saver.emplace(*destination, Encoding{.compression = options.compression}, run.guard(), arguments.has(kTestResume));
  }

  remove_reports(arguments);

  std::vector<TestRecord> records;
  bool warned_of_guesses = false;
  run.execute(
      [&](LoadedJob& job, Outcome& outcome) {
        const std::optional<Image> drawn = saver ? saver->save(job, outcome) : draw_picture(job, outcome);
        drawn ? tester.test(job, *drawn, outcome) : tester.test(job, read_png(outcome.output), outcome);
      },
      [&](const Outcome& outcome) {
        if (!outcome.guessed.empty() && !std::exchange(warned_of_guesses, true)) {
          print_warning(
              "with --auto, the guesses may change in a later version and fail these goldens; init --auto writes them "
              "out as keys, which do not");
        }
        const bool acceptable = outcome.status == Status::kFailed || outcome.status == Status::kMissing;
        TestRecord record{outcome, acceptable ? accept_command(arguments, outcome) : ""};
        print_record(record, run);
        if (options.evidence_folder) {
          records.push_back(std::move(record));
        }
      });
  if (options.evidence_folder) {
    write_reports(arguments, run, *options.evidence_folder, records);
  }
  // The list is the same for every shard, so one of them gives it.
  if (read_shard(arguments).index == 0) {
    run.on_threads([&] { handle_stale_goldens(arguments, run, tester); });
  }
  return run.finish();
}

}  // namespace

Command test_command() {
  return {.name = "test",
          .operands = "INPUT...",
          .least_operands = 1,
          .most_operands = Command::kAny,
          .summary = "draw, and compare with the stored pictures",
          .details =
              "Draws each input and compares its pixels with the golden picture of the same name, exactly "
              "unless a tolerance is given. A missing golden fails, and a missing texture is an error.",
          .options = join({group("Goldens", join({{kGolden, kUpdate, kPrune, kCompression}, tolerance_options()})),
                           group("Output", {kReport, kJunit, kTestOutput}), scene_options(), series_options(),
                           group("Running", join({{kShard, kTestResume, kStrict}, speed_options(), {kJson, kQuiet}}))}),
          .examples = {{"Store pictures of a folder of scenes", "celrast test scenes --golden golden --update"},
                       {"Compare with them, and write reports",
                        "celrast test scenes --golden golden --report report --junit results.xml"}},
          .run = test};
}

}  // namespace celrast::cli
