// The list of shading models. Each is a class in ../models.
#include "shading/registry.h"

#include <array>

#include "simd/lanes.h"

namespace celrast::CELRAST_ISA {

template <class Model>
std::shared_ptr<const AnyShader> make_shader(MaterialKeys& keys);

constexpr std::array kModels{
    ShadingModel{{"anime", "The all-round toon shader"}, make_shader<class Anime>},
    ShadingModel{{"cel", "Two tones and a highlight"}, make_shader<class Cel>},
    ShadingModel{{"glow", "A glowing border and core", /*blended=*/true}, make_shader<class Glow>},
    ShadingModel{{"lambert", "Smooth diffuse light"}, make_shader<class Lambert>},
    ShadingModel{{"mtoon", "The shader of VRM avatars"}, make_shader<class MToon>},
    ShadingModel{{"normals", "The normal as a colour"}, make_shader<class Normals>},
    ShadingModel{{"pbr_toon", "Stepped light on a physically based material"}, make_shader<class PbrToon>},
    ShadingModel{{"ramp", "Light looked up in a gradient"}, make_shader<class RampLit>},
    ShadingModel{{"rim", "Two tones, a highlight and a rim light"}, make_shader<class Rim>},
    ShadingModel{{"stepped", "Several bands and a highlight"}, make_shader<class Stepped>},
    ShadingModel{{"unlit", "The colour alone"}, make_shader<class Unlit>},
};

}  // namespace celrast::CELRAST_ISA

template <>
std::span<const celrast::ShadingModel> celrast::models_for_isa<celrast::CELRAST_ISA::kIsa>() {
  return CELRAST_ISA::kModels;
}
