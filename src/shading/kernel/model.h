// The header that a shading model includes. A model is a class with
//
//   explicit Model(MaterialKeys& keys);                                  if it has keys
//   Color once(const Surface& surface, const Lighting& lighting) const;  what does not depend on a light
//   Color light(const Surface& surface, const LightSample& light) const; what each light adds, if anything
//
// A model that needs all the lights together has shade(), with the arguments of once(), in place of those two.
// `static constexpr bool kIgnoresVertexColors = true` leaves vertex colours out of the albedo. A model that reads the
// surface's position or uvs itself, and not through a light or a map, must declare `kProcedural` in the same way.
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
inline constexpr bool kIgnoresVertexColorsOf = requires {
  requires Model::kIgnoresVertexColors;
};
template <class Model>
inline constexpr bool kIsProcedural = requires {
  requires Model::kProcedural;
};

template <class Model>
class ShaderOf final : public Shader {
 public:
  explicit ShaderOf(MaterialKeys& keys) : model_(read(keys)) {}

  Needs needs() const override { return {kShades || kLights, !kIgnoresVertexColorsOf<Model>, kIsProcedural<Model>}; }

  [[gnu::flatten]] void shade(std::span<const Surface> surfaces, const LightRig& rig, const Float* visibility,
                              Color* __restrict colors) const override {
    const std::size_t lights = rig.lights.size();
    for (std::size_t i = 0; i < surfaces.size(); ++i) {
      const Lighting lighting(rig, visibility + i * lights);
      if constexpr (kShades) {
        colors[i] = model_.shade(surfaces[i], lighting);
      } else {
        colors[i] = model_.once(surfaces[i], lighting);
      }
    }
    if constexpr (kLights) {
      for (std::size_t light = 0; light < lights; ++light) {
        add_light(rig.lights[light], surfaces, visibility + light, lights, colors);
      }
    }
  }

 private:
  static constexpr bool kShades = requires { &Model::shade; };
  static constexpr bool kLights = requires { &Model::light; };

  static Model read(MaterialKeys& keys) {
    if constexpr (std::is_default_constructible_v<Model>) {
      return Model();
    } else {
      return Model(keys);
    }
  }

  /// One light at a time keeps each loop short, and the light's numbers in registers.
  void add_light(const PlacedLight light, std::span<const Surface> surfaces, const Float* visibility,
                 std::size_t stride, Color* __restrict colors) const {
    if (light.type == LightType::kDirectional) {
      for (std::size_t i = 0; i < surfaces.size(); ++i) {
        colors[i] += model_.light(surfaces[i], sample_of_sun(light, visibility[i * stride]));
      }
      return;
    }
    std::array<Beam, kBatchSize> beams;
    std::uint32_t reached = 0;
    for (std::size_t i = 0; i < surfaces.size(); ++i) {
      beams[i] = beam_at(light, surfaces[i].position);
      reached |= (any(beams[i].falloff > 0.0F) ? 1U : 0U) << i;
    }
    for_each_bit(reached, [&](int i) {
      colors[i] += only(beams[i].falloff > 0.0F,
                        model_.light(surfaces[i], sample_of_lamp(light, beams[i], visibility[i * stride])));
    });
  }

  Model model_;
};

/// A model's file instantiates this, and registry.cpp lists it.
template <class Model>
ShaderPointer make_shader(MaterialKeys& keys) {
  return std::make_shared<const ShaderOf<Model>>(keys);
}

}  // namespace celrast::CELRAST_ISA
