#include "gl_renderer.h"

#include <Eigen/Core>
#include <map>
#include <stdexcept>

#include "gl_objects.h"
#include "gl_shaders.h"
#include "shading/compiler/user_shader.h"

namespace celrast::bench {
namespace {

using Matrix = Eigen::Matrix4d;

Matrix matrix_of(const Affine& m) {
  return Matrix{{m.x.x, m.y.x, m.z.x, m.origin.x},
                {m.x.y, m.y.y, m.z.y, m.origin.y},
                {m.x.z, m.y.z, m.z.z, m.origin.z},
                {0, 0, 0, 1}};
}

/// To coordinates along three axes from a point.
Matrix look(const Double3& from, const Double3& x, const Double3& y, const Double3& z) {
  return Matrix{
      {x.x, x.y, x.z, -dot(x, from)}, {y.x, y.y, y.z, -dot(y, from)}, {z.x, z.y, z.z, -dot(z, from)}, {0, 0, 0, 1}};
}

/// Upside down, so that OpenGL's rows come out from the top and need no flip.
Matrix camera_matrix(const Frame& frame) {
  const Camera& c = frame.camera;
  const double depth = c.far - c.near;
  const Matrix projection{{frame.height / (c.half_height * frame.width), 0, 0, 0},
                          {0, -1 / c.half_height, 0, 0},
                          {0, 0, (c.far + c.near) / depth, -2 * c.far * c.near / depth},
                          {0, 0, 1, 0}};
  return projection * look(c.position, c.right, c.up, c.forward);
}

/// As in celrast, a floor stays out of the shadow map.
bool is_floor(const Draw& draw) { return draw.mesh->indices.size() <= 6; }

/// Fitted round the casters, and deep enough for the floor behind them.
Matrix shadow_matrix(const Frame& frame) {
  const Double3 forward = frame.lights.front().direction;
  const Double3 right = normalize(cross(forward, {0, 1, 0}));
  const Double3 up = cross(right, forward);
  Box box;
  for (const Draw& draw : frame.draws) {
    for (const Double3& corner : (is_floor(draw) ? world_bounds(frame.draws.front()) : world_bounds(draw)).corners()) {
      box.add(Double3{dot(corner, right), dot(corner, up), dot(corner, forward)});
    }
  }
  const Double3 half = (box.high - box.low) * 0.51;
  const Double3 center = right * box.center().x + up * box.center().y + forward * box.center().z;
  return look(center, right * (1 / half.x), up * (1 / half.y), forward * (1 / half.z));
}

void set_matrix(GLuint program, const char* name, const Matrix& matrix) {
  const Eigen::Matrix4f single = matrix.cast<float>();
  glUniformMatrix4fv(glGetUniformLocation(program, name), 1, GL_FALSE, single.data());
}

}  // namespace

struct GlRenderer::State {
  Image image;
  OSMesaContext context = nullptr;
  std::array<Pixel, 16> window{};  ///< Never drawn to.
  int shadow_side = 0;
  GLuint shadow_target = 0;
  GLuint shadow_program = 0;
  GLuint hull_program = 0;
  GLuint effect_program = 0;
  GLuint target = 0;
  GLuint resolved = 0;
  std::map<const Mesh*, GLuint> vertex_arrays;
  std::map<GLuint, std::vector<std::size_t>> draws_by_program;

  bool make_current() { return OSMesaMakeCurrent(context, window.data(), GL_UNSIGNED_BYTE, 4, 4) != 0; }

  void submit(const Draw& draw) {
    glBindVertexArray(vertex_arrays[draw.mesh.get()]);
    glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(draw.mesh->indices.size()), GL_UNSIGNED_INT, nullptr);
  }

  void draw_shadow_map(const Frame& frame, const Matrix& to_shadow) {
    glBindFramebuffer(GL_FRAMEBUFFER, shadow_target);
    glViewport(0, 0, shadow_side, shadow_side);
    glClear(GL_DEPTH_BUFFER_BIT);
    glDisable(GL_CULL_FACE);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(2.5F, 8000);
    glUseProgram(shadow_program);
    for (const Draw& draw : frame.draws) {
      if (!is_floor(draw)) {
        set_matrix(shadow_program, "to_clip", to_shadow * matrix_of(draw.to_world));
        submit(draw);
      }
    }
    glDisable(GL_POLYGON_OFFSET_FILL);
  }

  void draw_picture(const Frame& frame, const Matrix& to_shadow) {
    glBindFramebuffer(GL_FRAMEBUFFER, target);
    glViewport(0, 0, frame.width, frame.height);
    if (effect_program != 0) {
      glUseProgram(effect_program);
      glDrawArrays(GL_TRIANGLES, 0, 3);
      return;
    }
    glClearColor(frame.background.x, frame.background.y, frame.background.z, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_CULL_FACE);
    const Matrix to_clip = camera_matrix(frame);
    for (const auto& [program, draws] : draws_by_program) {
      glUseProgram(program);
      glUniform1i(glGetUniformLocation(program, "shadow_map"), 1);
      glUniform3f(glGetUniformLocation(program, "shadow_tint"), 0.2158605F, 0.2158605F, 0.2158605F);  // #808080
      for (const std::size_t index : draws) {
        const Draw* draw = &frame.draws[index];
        const Matrix to_world = matrix_of(draw->to_world);
        const Material& material = *draw->material;
        set_matrix(program, "to_clip", to_clip * to_world);
        set_matrix(program, "to_world", to_world);
        set_matrix(program, "to_shadow", to_shadow * to_world);
        glUniform3f(glGetUniformLocation(program, "tint"), material.color.x, material.color.y, material.color.z);
        glUniform2f(glGetUniformLocation(program, "uv_scale"), material.texture.placement.transform[0],
                    material.texture.placement.transform[4]);
        submit(*draw);
      }
    }
    for (const Draw& draw : frame.draws) {
      if (const std::optional<Outline>& outline = draw.material->outline) {
        glCullFace(GL_FRONT);
        glUseProgram(hull_program);
        set_matrix(hull_program, "to_clip", to_clip * matrix_of(draw.to_world));
        glUniform2f(glGetUniformLocation(hull_program, "width"), 2 * outline->width / static_cast<float>(frame.width),
                    2 * outline->width / static_cast<float>(frame.height));
        submit(draw);
        glCullFace(GL_BACK);
      }
    }
  }
};

GlRenderer::GlRenderer(std::span<const Frame> frames, std::span<const std::string> models)
    : state_(new State{Image(frames.front().width, frames.front().height, PixelFormat::kRgb, {})}) {
  State& s = *state_;
  const Frame& frame = frames.front();
  constexpr std::array kAttributes{OSMESA_FORMAT,
                                   OSMESA_RGBA,
                                   OSMESA_PROFILE,
                                   OSMESA_CORE_PROFILE,
                                   OSMESA_CONTEXT_MAJOR_VERSION,
                                   3,
                                   OSMESA_CONTEXT_MINOR_VERSION,
                                   3,
                                   0};
  s.context = OSMesaCreateContextAttribs(kAttributes.data(), nullptr);
  if (s.context == nullptr || !s.make_current()) {
    throw std::runtime_error("OSMesa gives no OpenGL 3.3 context");
  }
  glEnable(GL_DEPTH_TEST);
  glEnable(GL_FRAMEBUFFER_SRGB);
  glFrontFace(GL_CW);

  s.shadow_side = frame.lights.front().shadows ? frame.lights.front().shadow_resolution : 0;
  const bool shadowed = s.shadow_side > 0;
  if (shadowed) {
    s.shadow_target = make_shadow_target(s.shadow_side);
    s.shadow_program = make_program(shadow_vertex_shader(), shadow_fragment_shader());
  }
  s.hull_program = make_program(hull_vertex_shader(), hull_fragment_shader());
  s.target = make_color_target(frame, frame.samples);
  s.resolved = frame.samples > 1 ? make_color_target(frame, 1) : s.target;

  if (!frame.effects.empty()) {
    s.effect_program = make_program(effect_vertex_shader(), effect_fragment_shader(frame, frame.effects[0]->file()));
    GLuint no_vertices = 0;
    glGenVertexArrays(1, &no_vertices);
    glBindVertexArray(no_vertices);
    glDisable(GL_DEPTH_TEST);
    glDisable(GL_FRAMEBUFFER_SRGB);
  }

  std::map<std::string, GLuint> programs;
  for (const Draw& draw : frame.draws) {
    const Map& picture = draw.material->texture;
    if (picture) {
      bind_picture(*picture.texture);
    }
    // The floor gets a program of its own, the last one, so that the depth test spares what is hidden of it.
    const std::string fragment =
        fragment_shader(frame, models[draw.object], bool(picture), shadowed) + (is_floor(draw) ? "\n" : "");
    if (!programs.contains(fragment)) {
      programs[fragment] = make_program(vertex_shader(bool(picture), shadowed), fragment);
    }
    s.draws_by_program[programs[fragment]].push_back(&draw - frame.draws.data());
  }
  for (const Frame& each : frames) {
    for (const Draw& draw : each.draws) {
      if (!s.vertex_arrays.contains(draw.mesh.get())) {
        s.vertex_arrays[draw.mesh.get()] = make_vertex_array(*draw.mesh);
      }
    }
  }
}

GlRenderer::~GlRenderer() { OSMesaDestroyContext(state_->context); }

const Image& GlRenderer::draw(const Frame& frame) {
  State& s = *state_;
  if (OSMesaGetCurrentContext() != s.context) {
    s.make_current();
  }
  const int width = frame.width;
  const int height = frame.height;
  const Matrix to_shadow = s.shadow_side > 0 ? shadow_matrix(frame) : Matrix::Identity();
  if (s.shadow_side > 0) {
    s.draw_shadow_map(frame, to_shadow);
  }
  s.draw_picture(frame, to_shadow);
  if (s.resolved != s.target) {
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, s.resolved);
    glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, s.resolved);
  }
  glReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, s.image.pixels().data());
  if (glGetError() != GL_NO_ERROR) {
    throw std::runtime_error("OpenGL reports an error");
  }
  return s.image;
}

std::string GlRenderer::description() {
  return std::string(reinterpret_cast<const char*>(glGetString(GL_RENDERER))) + ", OpenGL " +
         reinterpret_cast<const char*>(glGetString(GL_VERSION));
}

}  // namespace celrast::bench
