// OpenGL's programs, buffers, textures and targets, made in the current context.
#pragma once

#define GL_GLEXT_PROTOTYPES
#include <GL/osmesa.h>

#include <string_view>

#include "raster/frame/frame.h"

namespace celrast::bench {

GLuint make_program(std::string_view vertex, std::string_view fragment);
GLuint make_vertex_array(const Mesh& mesh);
/// On unit 0, as 8-bit sRGB with mipmaps.
void bind_picture(const Texture& texture);
/// Its texture is on unit 1.
GLuint make_shadow_target(int side);
GLuint make_color_target(const Frame& frame, int samples);

}  // namespace celrast::bench
