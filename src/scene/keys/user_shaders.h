// The keys that name a user's shader, in a material or an effect.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "raster/frame/frame.h"
#include "scene/keys/keys.h"
#include "scene/keys/sources.h"
#include "scene/syntax/document.h"
#include "shading/compiler/ir/supplied.h"

namespace celrast {

/// Each is null if the table leaves it out.
struct ShaderKeys {
  const Value* shader = nullptr;
  const Value* uniforms = nullptr;
  const Value* bind = nullptr;
};

ShaderKeys read_shader_keys(Keys& keys, compiler::Stage stage);

/// Compiles and binds the shaders of one scene.
class UserShaders {
 public:
  /// `restyle` is a shader for every material. `frame` has its size and its colour space.
  UserShaders(const Document& document, const std::optional<std::string>& restyle, const Frame& frame, Sources& sources,
              Problems& problems);

  /// Whether the scene names any shader.
  bool any() const;

  /// Whether one shader is given for every material.
  bool restyles() const { return restyle_.has_value(); }

  /// Reads a material's shader keys, and gives it the shader if it has one and `wanted`. Its alpha mode must be set.
  void read_material(Keys& keys, bool wanted, Material& material);

  /// `list` is the scene's `effects`, or null.
  std::vector<std::shared_ptr<const compiler::UserShader>> read_effects(const Value* list);

 private:
  /// Null if there are problems.
  std::shared_ptr<const compiler::UserShader> make(const ShaderKeys& keys, compiler::Stage stage, bool tests_alpha,
                                                   bool lenient);

  const Document& document_;
  std::optional<Value> restyle_;
  const Frame& frame_;
  Sources& sources_;
  Problems& problems_;
};

}  // namespace celrast
