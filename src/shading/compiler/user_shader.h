// A compiled shader with the values of its uniforms: all that the rasterizer needs to run it.
#pragma once

#include <bitset>
#include <memory>
#include <optional>

#include "shading/compiler/front_end/compile.h"
#include "shading/compiler/lowering/lower.h"

namespace celrast::compiler {

struct UserShader {
  /// The outputs of every program, after red, green and blue.
  static constexpr std::size_t kAlpha = 3;
  static constexpr std::size_t kKept = 4;  ///< A mask of the lanes that were not discarded.

  struct Options {
    Stage stage = Stage::kMaterial;
    bool tests_alpha = false;  ///< Whether the coverage program must give the alpha.
    bool traced = false;       ///< For the probe.
  };

  /// Throws Error.
  UserShader(std::shared_ptr<const CompiledShader> source, Bindings values, Options how);

  bool is_lighting_model() const { return compiled->form == Form::kLighting; }
  bool reads(Varying varying) const { return varyings[static_cast<std::size_t>(varying)]; }
  bool reads(Table table) const { return tables[static_cast<std::size_t>(table)]; }
  const std::string& file() const { return compiled->module.files[0]; }

  std::shared_ptr<const CompiledShader> compiled;
  Bindings bindings;
  Options options;

  Program color;                 ///< main(), mainImage() or once().
  std::optional<Program> light;  ///< What one light adds.
  /// Only as much of `color` as tells whether a pixel is there. It is empty unless a material needs it.
  Program coverage;

  bool discards = false;
  bool reads_time = false;
  std::bitset<kVaryingCount> varyings;
  std::bitset<std::tuple_size_v<Tables>> tables;
  std::vector<const Uniform*> unset;  ///< Those that it reads, and that have no value but 0.
};

}  // namespace celrast::compiler
