// What a user's shader reads at each pixel of a batch, and its test of which pixels are there.
#pragma once

#include "raster/frame/shader_frame.h"
#include "raster/tile/kernel/corners.h"
#include "shading/compiler/kernel/machine.h"
#include "shading/kernel/lighting.h"

namespace celrast::CELRAST_ISA {

/// beam_at() for a directional light too.
inline Beam beam_of_any(const PlacedLight& light, const Vec3& position) {
  return light.type == LightType::kDirectional ? Beam{light.backwards, 1.0F} : beam_at(light, position);
}

/// Only what the shader reads is worked out.
class ShaderInputs {
 public:
  /// Interpolates the mesh's attributes. Every lane is active, and lit by no light.
  ShaderInputs(const Tile& tile, const Layer& layer, std::span<const Patch> patches, bool blocks,
               std::span<const Surface> surfaces);

  const compiler::Globals& globals() const { return lighting_ ? frame_.for_lighting : frame_.for_main; }

  /// The value for each vector.
  Float* of(compiler::Varying varying, int component) {
    return values_[static_cast<std::size_t>(varying)][component].data();
  }
  void set(compiler::Varying varying, int vector, const Vec4& value);

  /// Copies some vectors into a machine's registers: all varyings, or only those that differ from light to light.
  void load(Machine& machine, int first, int count, bool only_light = false);

 private:
  template <int kCount>
  void interpolate(int vector, const Patch* patches, const Pixels& pixels);
  Vec3 for_shader(const Color& color) const;

  const Tile& tile_;
  const Layer& layer_;
  const compiler::UserShader& shader_;
  const ShaderFrame& frame_;
  bool lighting_;
  std::array<std::array<std::array<Float, kBatchSize>, 4>, compiler::kVaryingCount> values_;
};

/// The alpha test of a material that has a user's shader. Takes the pixels of a block that are discarded, or have too
/// little alpha, out of each sample's mask.
void test_by_shader(const Patch& block, const Tile& tile, const Layer& layer, std::span<Mask> passed);

}  // namespace celrast::CELRAST_ISA
