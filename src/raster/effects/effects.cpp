#include "raster/effects/effects.h"

#include "base/parallel.h"
#include "raster/effects/effect_pass.h"
#include "shading/compiler/user_shader.h"
#include "simd/isa.h"

namespace celrast {

void apply_effects(const Frame& frame, Isa isa, Image& image, const std::function<Image(Pass)>& draw) {
  using compiler::Table;
  static constexpr std::array<std::pair<Table, Pass>, 4> kSources{{{Table::kSceneColor, Pass::kColor},
                                                                   {Table::kSceneDepth, Pass::kDepth},
                                                                   {Table::kSceneNormal, Pass::kNormal},
                                                                   {Table::kSceneId, Pass::kId}}};
  const ShaderFrame shader_frame(frame, frame.diagnostics.get());
  std::array<Image, std::tuple_size_v<compiler::Tables>> pictures;
  compiler::Tables tables;
  int stage = 0;
  for (const std::shared_ptr<const compiler::UserShader>& effect : frame.effects) {
    for (const auto& [table, pass] : kSources) {
      const auto index = static_cast<std::size_t>(table);
      if (effect->reads(table) && (pass == Pass::kColor || tables[index].empty())) {
        pictures[index] = pass == Pass::kColor ? image : draw(pass);
        tables[index] = {reinterpret_cast<const compiler::Word*>(pictures[index].pixels().data()),
                         pictures[index].pixels().size()};
      }
    }
    const EffectPass pass{*effect, ++stage, shader_frame, tables, image};
    for_each_index((image.height() + EffectPass::kBandRows - 1) / EffectPass::kBandRows, [&](std::size_t band) {
      with_isa(isa, [&]<Isa kChosen>() { run_effect_band_for_isa<kChosen>(pass, static_cast<int>(band)); });
    });
  }
}

}  // namespace celrast
