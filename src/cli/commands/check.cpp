#include "cli/console.h"
#include "cli/options.h"
#include "cli/run.h"

namespace celrast::cli {
namespace {

JsonObject check_json(const Outcome& outcome) {
  JsonObject json;
  json.text("input", outcome.input->file).text("status", status_name(outcome.status));
  if (outcome.status == Status::kError) {
    json.text("error", outcome.error);
  }
  return json.texts("warnings", outcome.warnings);
}

int check(const Arguments& arguments) {
  Run run(arguments, {.request = read_scene_request(arguments)});
  run.execute([](const LoadedJob& /*job*/, Outcome& outcome) { outcome.status = Status::kPassed; },
              [&](const Outcome& outcome) {
                if (run.json()) {
                  print_result(check_json(outcome).str());
                } else if (outcome.status == Status::kPassed && !run.quiet()) {
                  print_result(Color::kGreen, "ok ", outcome.input->file);
                }
              });
  return run.finish();
}

}  // namespace

Command check_command() {
  return {.name = "check",
          .operands = "INPUT...",
          .least_operands = 1,
          .most_operands = Command::kAny,
          .summary = "report problems in scenes, without drawing",
          .details = "Reads each scene or model and every file that it names, and reports all the problems found.",
          .options = join({scene_options(), {kStrict, kJson, kQuiet}}),
          .examples = {{"Check a folder, and refuse missing textures", "celrast check scenes --strict"}},
          .run = check};
}

}  // namespace celrast::cli
