// The header that a shading model includes. A model is a class with
//
//   explicit Model(MaterialKeys& keys);                                  if it has keys
//   Color once(const Surface& surface, const Lighting& lighting) const;  what does not depend on a light
//   Color light(const Surface& surface, const LightSample& light) const; what each light adds, if anything
//
// A model that needs all the lights together has shade(), with the arguments of once(), in place of those two.
// `static constexpr bool kIgnoresVertexColors` leaves vertex colours out of the albedo.
#pragma once

#include "shading/kernel/sampler.h"
#include "shading/kernel/shader.h"
#include "shading/keys.h"

namespace celrast::CELRAST_ISA {

using ShaderPointer = std::shared_ptr<const AnyShader>;

inline constexpr Double3 kBlack{0, 0, 0};
inline constexpr Double3 kWhite{1, 1, 1};
constexpr Double3 grey(double level) { return {level, level, level}; }

template <class Model>
class ShaderOf final : public Shader {
 public:
  explicit ShaderOf(MaterialKeys& keys) : model_(read(keys)) {}

  [[gnu::flatten]] void shade(std::span<const Surface> surfaces, const LightRig& rig, const Float* visibility,
                              Color* colors) const override {
    for (std::size_t i = 0; i < surfaces.size(); ++i) {
      colors[i] = color_of(surfaces[i], Lighting(rig, visibility + i * rig.lights.size()));
    }
  }
  bool uses_lights() const override { return kShades || kLights; }
  bool uses_vertex_colors() const override { return !kIgnoresColors; }

 private:
  static constexpr bool kShades = requires { &Model::shade; };
  static constexpr bool kLights = requires { &Model::light; };
  static constexpr bool kIgnoresColors = requires { Model::kIgnoresVertexColors; };

  static Model read(MaterialKeys& keys) {
    if constexpr (std::is_default_constructible_v<Model>) {
      return Model();
    } else {
      return Model(keys);
    }
  }

  Color color_of(const Surface& surface, const Lighting& lighting) const {
    if constexpr (kShades) {
      return model_.shade(surface, lighting);
    } else {
      Color color = model_.once(surface, lighting);
      if constexpr (kLights) {
        lighting.for_each(surface, [&](const LightSample& light) {
          color += only(light.falloff > 0.0F, model_.light(surface, light));
        });
      }
      return color;
    }
  }

  Model model_;
};

/// A model's file instantiates this, and registry.cpp lists it.
template <class Model>
ShaderPointer make_shader(MaterialKeys& keys) {
  return std::make_shared<const ShaderOf<Model>>(keys);
}

}  // namespace celrast::CELRAST_ISA
