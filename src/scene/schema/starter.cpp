#include "scene/schema/starter.h"

#include <string_view>

#include "base/text.h"
#include "celrast/error.h"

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
# rotation = [-90, 0, 0]  # For a model that has +Z up.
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

std::string toml_string(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string result = "\"";
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < 0x20 || byte == 0x7F) {
      result.append("\\u00").append({kDigits[byte / 16], kDigits[byte % 16]});
    } else {
      result.append(letter == '"' || letter == '\\' ? "\\" : "") += letter;
    }
  }
  return result + '"';
}

}  // namespace

std::string starter_scene(const std::optional<std::filesystem::path>& model) {
  std::string text(kView);
  if (!model) {
    return text.append(kShape);
  }
  const std::string path = model->string();
  if (as_utf8(path) != path) {
    throw Error(path + ": a scene can only name a file whose name is UTF-8");
  }
  return text.append("[[objects]]\nmesh = ").append(toml_string(path)).append(kModelKeys);
}

}  // namespace celrast
