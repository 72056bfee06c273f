#include "shading/registry.h"

#include "simd/isa.h"

namespace celrast {
namespace {

std::span<const ShadingModel> models(Isa isa) {
  return with_isa(isa, []<Isa kChosen>() { return models_for_isa<kChosen>(); });
}

}  // namespace

std::span<const ShadingModelInfo> shading_models() {
  static const std::vector<ShadingModelInfo> infos = [] {
    std::vector<ShadingModelInfo> result;
    for (const ShadingModel& model : models(Isa::kBest)) {
      result.push_back(model.info);
    }
    return result;
  }();
  return infos;
}

Shaders make_shaders(std::size_t model, MaterialKeys& keys) {
  Shaders shaders;
  for (const Isa isa : supported_isas()) {
    shaders.push_back(models(isa)[model].make(keys));
  }
  return shaders;
}

}  // namespace celrast
