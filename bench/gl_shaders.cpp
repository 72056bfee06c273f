#include "gl_shaders.h"

#include <fmt/format.h>

#include "base/files.h"

namespace celrast::bench {
namespace {

constexpr std::string_view kVertex = R"(
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
layout(location = 2) in vec2 uv;
uniform mat4 to_clip, to_world, to_shadow;
out vec3 world_position, world_normal;
#if TEXTURED
uniform vec2 uv_scale;
out vec2 texture_uv;
#endif
#if SHADOWED
out vec3 shadow_position;
#endif
void main() {
  gl_Position = to_clip * vec4(position, 1);
  world_position = (to_world * vec4(position, 1)).xyz;
  world_normal = mat3(to_world) * normal;
#if TEXTURED
  texture_uv = uv * uv_scale;
#endif
#if SHADOWED
  shadow_position = (to_shadow * vec4(position, 1)).xyz * 0.5 + 0.5;
#endif
})";

constexpr std::string_view kCommon = R"(
in vec3 world_position, world_normal;
uniform vec3 tint;
out vec4 result;
#if TEXTURED
uniform sampler2D picture;
in vec2 texture_uv;
#endif
#if SHADOWED
uniform sampler2DShadow shadow_map;
in vec3 shadow_position;
#endif
vec3 N, V, A;
float sat(float x) { return clamp(x, 0.0, 1.0); }
float ss(float p, float q, float x) { float t = sat((x - p) / max(q - p, 1e-20)); return t * t * (3.0 - 2.0 * t); }
float power(float x, float y) { return pow(max(x, 1e-20), y); }
)";

constexpr std::string_view kStepped = R"(
vec3 once() { return A * (E + 0.21404114); }
vec3 light(vec3 L, vec3 C, float f, float h) {
  float t = dot(N, L) * 4.0;
  float i = sat((floor(t) + ss(0.0, fwidth(t), fract(t))) * 0.5);
  float r = dot(reflect(-L, N), V) * max(dot(N, V), 0.0);
  return mix(A * i * h, vec3(1), ss(0.9, 0.9 + fwidth(r), r) * h) * C;
})";

constexpr std::string_view kCel = R"(
vec3 once() { return A * E; }
vec3 light(vec3 L, vec3 C, float f, float h) {
  float facing = dot(N, L);
  float d = ss(0.0, 5.0 * fwidth(facing), facing) * h;
  return A * (d + smoothstep(0.0, 0.05, power(dot(N, normalize(L + V)) * d, 400.0))) * C;
})";

constexpr std::string_view kRim = R"(
vec3 once() { return A * 0.13286832; }
vec3 light(vec3 L, vec3 C, float f, float h) {
  float i = smoothstep(0.0, 0.01, dot(N, L) * f);
  float s = smoothstep(0.005, 0.01, power(dot(N, normalize(L + V)) * i, 1024.0));
  float m = smoothstep(0.706, 0.726, (1.0 - dot(N, V)) * power(dot(N, L), 0.1)) * smoothstep(0.0, 0.01, f);
  return A * ((i * C + s * 0.78741229) * h + m);
})";

constexpr std::string_view kAnime = R"(
vec3 once() { return vec3(0); }
vec3 light(vec3 L, vec3 C, float f, float h) {
  float facing = dot(N, L);
  vec3 lit = E + C * (h * sat((facing - 0.1) / fwidth(facing)) * (1.0 - 0.35 * sat(1.0 - facing)));
  return A * (lit + clamp(1.0 - lit, 0.0, 1.0) * vec3(0.3931, 0.3070, 0.4770));
})";

/// What goes round a user's lighting model, to fit it to the rest.
constexpr std::string_view kBeforeUser = R"(
struct Surface { vec3 normal, view, albedo; };
struct Light { vec3 direction, color; float shadow; };
vec3 ambient(vec3 normal) { return E; }
float hard_shadow(Light l) { return l.shadow; }
)";
constexpr std::string_view kAfterUser = R"(
vec3 once() { return once(Surface(N, V, A)); }
vec3 light(vec3 L, vec3 C, float f, float h) { return light(Surface(N, V, A), Light(L, C, h)); })";

std::string header(bool textured, bool shadowed) {
  return fmt::format("#version 330 core\n#define TEXTURED {:d}\n#define SHADOWED {:d}\n", textured, shadowed);
}

std::string vec3(const Float3& v) { return fmt::format("vec3({:#}, {:#}, {:#})", v.x, v.y, v.z); }

std::string light_call(const PlacedLight& light, bool shadowed) {
  if (light.type == LightType::kDirectional) {
    // One lookup with the hardware's own 2x2 filter: the cheapest shadow there is, and coarser than celrast's.
    return fmt::format("  color += light({}, {}, 1.0, {});\n", vec3(light.backwards), vec3(light.color),
                       shadowed ? "texture(shadow_map, min(shadow_position, 1.0))" : "1.0");
  }
  const std::string cone =
      fmt::format(" * smoothstep({:#}, {:#}, dot(L, {}))", light.cos_outer, light.cos_inner, vec3(light.backwards));
  return fmt::format(R"(  {{
    vec3 offset = {} - world_position;
    vec3 L = normalize(offset);
    float z = dot(offset, offset) * {:#};
    float f = sat((1.0 - z) / 0.36) / (1.0 + 25.0 * z){};
    color += light(L, {}, f, ss(0.0, fwidth(f), f));
  }}
)",
                     vec3(light.position), light.inverse_range_squared, light.type == LightType::kSpot ? cone : "",
                     vec3(light.color));
}

}  // namespace

std::string vertex_shader(bool textured, bool shadowed) { return header(textured, shadowed).append(kVertex); }

std::string_view shadow_vertex_shader() {
  return R"(#version 330 core
layout(location = 0) in vec3 position;
uniform mat4 to_clip;
void main() { gl_Position = to_clip * vec4(position, 1); })";
}

std::string_view shadow_fragment_shader() { return "#version 330 core\nvoid main() {}"; }

std::string_view hull_vertex_shader() {
  return R"(#version 330 core
layout(location = 0) in vec3 position;
layout(location = 1) in vec3 normal;
uniform mat4 to_clip;
uniform vec2 width;
void main() {
  gl_Position = to_clip * vec4(position, 1);
  vec4 along = to_clip * vec4(normal, 0);
  gl_Position.xy += normalize((along.xy * gl_Position.w - gl_Position.xy * along.w) / width) * width * gl_Position.w;
})";
}

std::string_view hull_fragment_shader() {
  return "#version 330 core\nout vec4 result;\nvoid main() { result = vec4(0, 0, 0, 1); }";
}

std::string_view effect_vertex_shader() {
  return "#version 330 core\nvoid main() { gl_Position = vec4(gl_VertexID % 2 * 4 - 1, gl_VertexID / 2 * 4 - 1, 0, 1); "
         "}";
}

std::string effect_fragment_shader(const Frame& frame, const std::string& file) {
  // Upside down, like every picture here.
  return fmt::format(R"(#version 330 core
const vec3 iResolution = vec3({}, {}, 1);
{}
out vec4 result;
void main() {{ mainImage(result, vec2(gl_FragCoord.x, iResolution.y - gl_FragCoord.y)); }})",
                     frame.width, frame.height, read_file(file));
}

std::string fragment_shader(const Frame& frame, std::string_view model, bool textured, bool shadowed) {
  std::string source = header(textured, shadowed).append(kCommon);
  source += fmt::format("const vec3 E = {};\n", vec3(frame.environment.sky));
  if (model.ends_with(".frag")) {
    source.append(kBeforeUser).append(read_file(model)).append(kAfterUser);
  } else {
    source += model == "stepped" ? kStepped : model == "cel" ? kCel : model == "anime" ? kAnime : kRim;
  }
  source += fmt::format(
      "\nvoid main() {{\n  N = normalize(world_normal);\n  V = normalize({} - world_position);\n  A = tint{};\n  vec3 "
      "color = once();\n",
      vec3(to_float(frame.camera.position)), textured ? " * texture(picture, texture_uv).rgb" : "");
  const LightRig rig(frame.lights, frame.environment, {});
  for (const PlacedLight& light : rig.lights) {
    source += light_call(light, shadowed && &light == rig.lights.data());
  }
  return source + "  result = vec4(color, 1);\n}\n";
}

}  // namespace celrast::bench
