#include "scene/schema/starter.h"

#include <string_view>

#include "base/text.h"
#include "celrast/error.h"
#include "scene/syntax/write_toml.h"

namespace celrast {
namespace {

constexpr std::string_view kView = R"(# Draw this with: celrast render FILE.toml
# Every key is optional. Take the # off a line to try it.

[image]
width = 1280
height = 720
# background = "transparent"

[camera]
# With no position, the camera frames the objects from these angles.
azimuth = 30
elevation = 20
# projection = "orthographic"

# With no lights, one key light follows the camera.
# [[lights]]
# direction = [-1, -2, -1]
# color = "#fff2dc"

)";

constexpr std::string_view kModelKeys = R"(
auto_style = true  # An outline, and a colour if the file has none.
# up = "+z"  # For a model that has +Z up.
# style = { shading = "stepped", steps = 3 }  # Laid over the file's materials.
)";

constexpr std::string_view kShape = R"([materials.clay]
shading = "anime"  # Or "stepped", "cel", "rim", "ramp" and others.
color = "#e0703a"
outline = { width = 2, color = "#301810" }

[[objects]]
shape = "knot"  # Or, for a file of your own: mesh = "model.glb"
material = "clay"
)";

std::string scene_path_text(const std::filesystem::path& model) {
  std::string path = model.string();
  if (as_utf8(path) != path) {
    throw Error(path + ": a scene can only name a file whose name is UTF-8");
  }
  return path;
}

}  // namespace

std::string starter_scene(const std::optional<std::filesystem::path>& model) {
  std::string text(kView);
  if (!model) {
    return text.append(kShape);
  }
  return text.append("[[objects]]\nmesh = ").append(toml_string(scene_path_text(*model))).append(kModelKeys);
}

std::string guessed_scene(Value root, const std::filesystem::path& model, std::string_view summary) {
  Value::List objects = std::get<Value::List>(root.find("objects")->data);
  objects.front().set("mesh", {scene_path_text(model), {}});
  root.set("objects", {std::move(objects), {}});
  return "# Draw this with: celrast render FILE.toml\n# These keys are the guesses of --auto: " + std::string(summary) +
         ".\n" + write_toml(root);
}

}  // namespace celrast
