#include "batch/output/saver.h"
#include "cli/console.h"
#include "cli/encoding_options.h"
#include "cli/options.h"
#include "cli/run.h"
#include "cli/series_options.h"

namespace celrast::cli {
namespace {

constexpr Option kRenderOutput{"output", "PATH",
                               "a file (.png, .jpg, .tga, .bmp), an animated one (.gif, .webp, .apng), a folder for "
                               "several, or - for standard output. Default: the input's name with .png",
                               'o'};
constexpr Option kResume{"resume", "",
                         "skip pictures that are up to date with their files, the options and the version"};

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
          "Draws each input, and prints the names of the files written. An input is a scene (.toml, .json), a model "
          "(.obj, .gltf, .glb, .vrm, .fbx, .3mf, .stl, .ply), a shader (.frag, .glsl, .fs, .hlsl, .spv) or a folder. A "
          "folder stands for the scenes under it, or for its models if it holds no scene. A model alone is framed, lit "
          "and outlined.",
      .options = join({group("Output", {kRenderOutput, kQuality, kCompression}), scene_options(), series_options(),
                       group("Running", join({{kShard, kResume, kStrict}, speed_options(), {kJson, kQuiet}}))}),
      .examples = {{"Draw a model as model.png", "celrast render model.obj"},
                   {"Draw a folder of scenes, skipping those already done", "celrast render scenes -o out --resume"},
                   {"Compare values on a labelled contact sheet",
                    "celrast render scene.toml --sweep camera.fov=20,35,60 --sheet"},
                   {"Make an eight-direction walk cycle and its atlas",
                    "celrast render hero.glb --animation Walk --frames 8 --turntable 8 --size 128 --sheet"},
                   {"Turn a model round in an animated picture",
                    "celrast render model.obj --turntable 24 --size 256 -o spin.webp"}},
      .run = render};
}

}  // namespace celrast::cli
