#include "scene/schema/schema.h"

#include "batch/output/output.h"
#include "cli/command.h"

namespace celrast::cli {
namespace {

int schema(const Arguments& /*arguments*/) {
  write_standard_output(scene_schema());
  return kSuccess;
}

}  // namespace

Command schema_command() {
  return {.name = "schema",
          .summary = "print the scene format's JSON Schema",
          .details = "Prints the JSON Schema of scene files, with which an editor can complete and check their keys.",
          .examples = {{"Save it for an editor", "celrast schema > celrast.schema.json"}},
          .run = schema};
}

}  // namespace celrast::cli
