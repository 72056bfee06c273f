#include <fmt/core.h>

#include "assets/cache.h"
#include "batch/output/escape.h"
#include "batch/output/output.h"
#include "celrast/error.h"
#include "cli/console.h"
#include "cli/options.h"
#include "scene/load.h"
#include "scene/schema/starter.h"

namespace celrast::cli {
namespace {

namespace fs = std::filesystem;

constexpr Option kInitOutput{"output", "FILE",
                             "the scene to write, or - for standard output. Default: the model's name with .toml, or "
                             "scene.toml, in the current folder",
                             'o'};

constexpr Option kWriteGuesses{"auto", "", "write out the keys that --auto guesses for the model, to keep or change"};

/// The model as a scene saved at `scene` must name it.
fs::path seen_from(const fs::path& scene, const fs::path& model) {
  if (model.is_absolute() || !scene.has_parent_path()) {
    return model;
  }
  return (fs::relative(fs::absolute(model).parent_path(), fs::absolute(scene).parent_path()) / model.filename())
      .lexically_normal();
}

std::string scene_with_guesses(const fs::path& model, const fs::path& scene, AssetCache& cache) {
  Document document = read_document(model);
  const std::string summary = add_still_guesses(document, cache);
  return guessed_scene(std::move(document.root), seen_from(scene, model), summary);
}

int init(const Arguments& arguments) {
  AssetCache cache;
  std::optional<fs::path> model;
  if (!arguments.operands.empty()) {
    model = arguments.operands.front();
    if (is_scene_file(*model)) {
      throw Error(fmt::format("init takes a model; to name the scene, use -o {}", shell_word(model->string())));
    }
    cache.model(*model);  // A scene that cannot load is no start.
  } else if (arguments.has(kWriteGuesses)) {
    throw Error("init --auto needs a model to guess for");
  }
  const fs::path file = arguments.text(kInitOutput).value_or((model ? model->stem().string() : "scene") + ".toml");
  const std::string scene = model && arguments.has(kWriteGuesses)
                                ? scene_with_guesses(*model, file, cache)
                                : starter_scene(model ? std::optional(seen_from(file, *model)) : std::nullopt);
  if (file == "-") {
    write_standard_output(scene);
    return kSuccess;
  }
  if (file.extension() != ".toml") {
    throw Error(fmt::format("-o {}: the scene is TOML; end the name in .toml", file.string()));
  }
  std::error_code reported_on_writing;
  if (fs::exists(fs::symlink_status(file, reported_on_writing))) {
    throw Error(fmt::format("{}: this file exists already; name another with -o", file.string()));
  }
  write_output(file, scene);
  if (!arguments.has(kQuiet)) {
    print_result(file.string());
    print_message(fmt::format("to draw it: {} render {}", shell_word(arguments.program), shell_word(file.string())));
  }
  return kSuccess;
}

}  // namespace

Command init_command() {
  return {.name = "init",
          .operands = "[MODEL]",
          .most_operands = 1,
          .summary = "write a short commented scene to start from",
          .details = "Writes a scene that draws the model, or a built-in shape. It never replaces a file.",
          .options = {kInitOutput, kWriteGuesses, kQuiet},
          .examples = {{"Write model.toml, to edit and draw", "celrast init model.obj"}},
          .run = init};
}

}  // namespace celrast::cli
