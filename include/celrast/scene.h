#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "celrast/image.h"
#include "celrast/render_options.h"

namespace celrast {

/// Indexed triangles. Normals, uvs and colours are each empty or have one entry per position.
struct MeshData {
  std::vector<std::array<float, 3>> positions;
  std::vector<std::uint32_t> indices;         ///< Three per triangle, counter-clockwise from the front.
  std::vector<std::array<float, 3>> normals;  ///< Made from the faces if empty.
  std::vector<std::array<float, 2>> uvs;      ///< (0, 0) is the picture's bottom-left corner.
  std::vector<std::array<float, 4>> colors;   ///< As a picker shows them, with alpha; 1 is full.
};

/// What to draw, in the keys of a scene file. Syntax is checked as it is given. Keys, values and the files they name
/// are checked together by render() and warnings(), so edits may come in any order. Everything throws Error.
///
/// Copies are edited apart and share the models and pictures that have been loaded. Several threads may draw one scene.
class Scene {
 public:
  /// A scene with no objects.
  Scene();
  /// Reads a scene file (.toml or .json), or frames and lights a model file.
  static Scene load(const std::filesystem::path& file);
  /// Reads TOML text. Paths in it are relative to `folder`.
  static Scene parse(std::string_view toml, const std::filesystem::path& folder = {});

  Scene(const Scene& other);
  Scene& operator=(const Scene& other);
  Scene(Scene&& other) noexcept;
  Scene& operator=(Scene&& other) noexcept;
  ~Scene();

  /// Changes one key as `--set KEY=VALUE` does: `set("lights.0.intensity", "2")`. The value is TOML, or else plain
  /// text.
  Scene& set(std::string_view key, std::string_view value);

  /// Adds an object, given the lines of an `[[objects]]` table: `add_object("shape = 'cube'\nscale = 2")`.
  Scene& add_object(std::string_view keys);
  /// Adds an object made of your own triangles, with any of an object's keys but `mesh` and `shape`.
  Scene& add_mesh(const MeshData& mesh, std::string_view keys = {});
  /// Gives a shader as text, or as the bytes of SPIR-V. Wherever a `shader` key or an #include has exactly this name,
  /// it is used in place of a file. The name's ending tells the language: `add_shader("toon.frag", text)`.
  Scene& add_shader(std::string_view name, std::string_view text);

  /// Checks the scene and its files without drawing. Returns what had to be guessed or left out.
  std::vector<std::string> warnings() const;

 private:
  friend class Renderer;

  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace celrast
