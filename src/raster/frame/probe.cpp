#include "raster/frame/probe.h"

#include <algorithm>

#include "shading/compiler/user_shader.h"

namespace celrast {

Probe::Fragment& Probe::fragment_of(const void* triangle) {
  const auto found = std::ranges::find(fragments, triangle, &Fragment::key);
  return found != fragments.end() ? *found : fragments.emplace_back(Fragment{.key = triangle});
}

const compiler::UserShader& Probe::traced(const compiler::UserShader& shader) {
  std::shared_ptr<const compiler::UserShader>& copy = traced_shaders[&shader];
  if (!copy) {
    compiler::UserShader::Options options = shader.options;
    options.traced = true;
    copy = std::make_shared<compiler::UserShader>(shader.compiled, shader.bindings, options);
  }
  return *copy;
}

}  // namespace celrast
