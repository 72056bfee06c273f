#include "gl_objects.h"

#include <stdexcept>

#include "base/portable_math.h"

namespace celrast::bench {
namespace {

template <class T>
void upload(GLenum target, const std::vector<T>& values) {
  GLuint buffer = 0;
  glGenBuffers(1, &buffer);
  glBindBuffer(target, buffer);
  glBufferData(target, static_cast<GLsizeiptr>(values.size() * sizeof(T)), values.data(), GL_STATIC_DRAW);
}

GLuint bind_new_framebuffer() {
  GLuint framebuffer = 0;
  glGenFramebuffers(1, &framebuffer);
  glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
  return framebuffer;
}

}  // namespace

GLuint make_program(std::string_view vertex, std::string_view fragment) {
  const GLuint program = glCreateProgram();
  for (const auto& [kind, source] :
       {std::pair<GLenum, std::string_view>{GL_VERTEX_SHADER, vertex}, {GL_FRAGMENT_SHADER, fragment}}) {
    const GLuint shader = glCreateShader(kind);
    const char* text = source.data();
    const auto size = static_cast<GLint>(source.size());
    glShaderSource(shader, 1, &text, &size);
    glCompileShader(shader);
    GLint compiled = 0;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    if (compiled == 0) {
      std::array<char, 2048> log{};
      glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
      throw std::runtime_error(log.data());
    }
    glAttachShader(program, shader);
  }
  glLinkProgram(program);
  return program;
}

GLuint make_vertex_array(const Mesh& mesh) {
  GLuint array = 0;
  glGenVertexArrays(1, &array);
  glBindVertexArray(array);
  GLuint index = 0;
  for (const std::vector<Float4>* attribute : {&mesh.positions, &mesh.normals, &mesh.uvs}) {
    upload(GL_ARRAY_BUFFER, *attribute);
    glVertexAttribPointer(index, index == 2 ? 2 : 3, GL_FLOAT, GL_FALSE, sizeof(Float4), nullptr);
    glEnableVertexAttribArray(index++);
  }
  upload(GL_ELEMENT_ARRAY_BUFFER, mesh.indices);
  return array;
}

void bind_picture(const Texture& texture) {
  std::vector<std::uint8_t> bytes;
  for (int y = 0; y < texture.height; ++y) {
    for (int x = 0; x < texture.width; ++x) {
      for (const std::uint16_t channel : texture.texels[(y + 1) * (texture.width + 2) + x + 1]) {
        bytes.push_back(
            static_cast<std::uint8_t>(std::lround(255 * portable::srgb_encode(channel / double{Texture::kFull}))));
      }
    }
  }
  GLuint name = 0;
  glGenTextures(1, &name);
  glActiveTexture(GL_TEXTURE0);
  glBindTexture(GL_TEXTURE_2D, name);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, texture.width, texture.height, 0, GL_RGBA, GL_UNSIGNED_BYTE,
               bytes.data());
  glGenerateMipmap(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
}

GLuint make_shadow_target(int side) {
  GLuint texture = 0;
  glGenTextures(1, &texture);
  glActiveTexture(GL_TEXTURE1);
  glBindTexture(GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT32F, side, side, 0, GL_DEPTH_COMPONENT, GL_FLOAT, nullptr);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  const GLuint framebuffer = bind_new_framebuffer();
  glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, texture, 0);
  glDrawBuffer(GL_NONE);
  return framebuffer;
}

GLuint make_color_target(const Frame& frame, int samples) {
  const GLuint framebuffer = bind_new_framebuffer();
  for (const auto& [format, attachment] : {std::pair<GLenum, GLenum>{GL_SRGB8_ALPHA8, GL_COLOR_ATTACHMENT0},
                                           {GL_DEPTH_COMPONENT24, GL_DEPTH_ATTACHMENT}}) {
    GLuint buffer = 0;
    glGenRenderbuffers(1, &buffer);
    glBindRenderbuffer(GL_RENDERBUFFER, buffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples > 1 ? samples : 0, format, frame.width, frame.height);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
  }
  return framebuffer;
}

}  // namespace celrast::bench
