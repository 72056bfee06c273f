// What a user's shader reads at each pixel of a batch.
#pragma once

#include "raster/frame/shader_frame.h"
#include "raster/tile/kernel/tile.h"
#include "shading/compiler/kernel/machine.h"
#include "shading/kernel/lighting.h"

namespace celrast::CELRAST_ISA {

/// Only what the shader reads is worked out.
class ShaderInputs {
 public:
  /// Interpolates the mesh's attributes. Every lane is active. There is no light until one is set.
  ShaderInputs(const Tile& tile, const Layer& layer, std::span<const Patch> patches, bool blocks,
               std::span<const Surface> surfaces);

  const compiler::Globals& globals() const { return lighting_ ? frame_.for_lighting : frame_.for_main; }

  /// Makes a light the one that the shader sees. `visibility` is its shadow. Returns whether it reaches any pixel.
  /// `to_light_space` takes the surfaces' positions to the space in which the light is placed.
  bool set_light(const PlacedLight& light, Stream visibility, const Float3& to_light_space = {});
  /// Only the quads that hold one of these lanes are run.
  void set_active(int vector, Mask lanes) { set(compiler::Varying::kActive, 0, vector, word_of(whole_quads(lanes))); }
  void set_all_active();

  Stream of(compiler::Varying varying, int component) const {
    return streams_[static_cast<std::size_t>(varying)][component];
  }

  /// Copies some vectors into a machine's registers.
  void load(Machine& machine, int first, int count);

 private:
  template <int kCount>
  void interpolate(int vector, const Patch* patches, const Pixels& pixels);
  void set(compiler::Varying varying, int component, int vector, Float value);
  void set(compiler::Varying varying, int vector, const Vec4& value);
  void set_constant(compiler::Varying varying, int component, Float value);
  void read_in_place(compiler::Varying varying, const Vec3& of_first_surface);
  Vec3 encoded(const Color& color) const;

  const Tile& tile_;
  const Layer& layer_;
  const compiler::UserShader& shader_;
  const ShaderFrame& frame_;
  std::span<const Surface> surfaces_;
  bool lighting_;
  /// Where each varying is read from: a surface, or `values_`. One that the shader does not read is not set.
  std::array<std::array<Stream, 4>, compiler::kVaryingCount> streams_;
  std::array<std::array<std::array<Float, kBatchSize>, 4>, compiler::kVaryingCount> values_;
};

}  // namespace celrast::CELRAST_ISA
