// GLSL with the maths of the shading models that the workloads use.
#pragma once

#include <string>
#include <string_view>

#include "raster/frame/frame.h"

namespace celrast::bench {

std::string vertex_shader(bool textured, bool shadowed);
std::string_view shadow_vertex_shader();
std::string_view shadow_fragment_shader();

/// The inverted hull: each vertex moves out along its normal by a number of pixels.
std::string_view hull_vertex_shader();
std::string_view hull_fragment_shader();

/// For a triangle that fills the picture, and a shader in Shadertoy's form.
std::string_view effect_vertex_shader();
std::string effect_fragment_shader(const Frame& frame, const std::string& file);

/// Lights and the models' keys are compiled in as constants, which is the fastest form for llvmpipe.
/// Only the first light may cast a shadow.
std::string fragment_shader(const Frame& frame, std::string_view model, bool textured, bool shadowed);

}  // namespace celrast::bench
