#include "batch/output/saver.h"
#include "cli/console.h"
#include "cli/encoding_options.h"
#include "cli/options.h"
#include "cli/run.h"
#include "cli/series_options.h"

namespace celrast::cli {
namespace {

constexpr Option kRenderOutput{
    "output", "PATH",
    "a folder, - for standard output, or a file: .png, .jpg, .tga, .bmp, or animated .gif, .webp, .apng", 'o'};
constexpr Option kResume{"resume", "", "skip pictures that are up to date"};

int render(const Arguments& arguments) {
  const std::string output =
      arguments.text(kRenderOutput) == "/dev/stdout" ? "-" : arguments.text(kRenderOutput).value_or("");
  const bool animate = can_animate(format_of_name(output).value_or(PictureFormat::kPng)) && !is_folder(output);
  Run run(arguments, read_series(arguments, animate));
  check_standard_output_is_free(arguments, output);
  const Destination destination = run.destination(output);
  Saver saver(destination, read_encoding(arguments, destination.format()), run.guard(), arguments.has(kResume));
  run.execute(
      [&](LoadedJob& job, Outcome& outcome) {
        outcome.status = saver.save(job, outcome) ? Status::kWritten : Status::kSkipped;
      },
      [&](const Outcome& outcome) {
        if (!outcome.hint.empty()) {
          run.advise("hint", outcome, outcome.hint);
        }
        if (run.json()) {
          print_result(outcome_json(outcome).str());
        } else if (outcome.status == Status::kWritten && !run.quiet() && output != "-") {
          print_result(outcome.output.string());
        }
      });
  return run.finish();
}

}  // namespace

Command render_command() {
  return {
      .name = "render",
      .operands = "INPUT...",
      .least_operands = 1,
      .most_operands = Command::kAny,
      .summary = "draw scenes, model files, or folders of them",
      .details =
          "Draws each input as NAME.png. An input is a scene (.toml, .json), a model (.obj, .gltf, .glb, .vrm, .fbx, "
          ".3mf, .stl, .ply), a shader (.frag, .glsl, .fs, .hlsl, .spv) or a folder, which stands for its scenes or "
          "else its models.",
      .options = join({group("Output", {kRenderOutput, kQuality, kCompression}), scene_options(), series_options(),
                       group("Running", join({{kShard, kResume, kStrict}, speed_options(), {kJson, kQuiet}}))}),
      .examples = {{"Draw a model as model.png", "celrast render model.obj"},
                   {"Make thumbnails of a folder of models", "celrast render parts --auto --size 256 -o thumbnails"},
                   {"Draw a portrait", "celrast render avatar.vrm --auto --frame face"},
                   {"Make a walk cycle in eight directions, and its atlas",
                    "celrast render hero.glb --clips Walk --turntable 8 --size 128 --sheet"}},
      .run = render};
}

}  // namespace celrast::cli
