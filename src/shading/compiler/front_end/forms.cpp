#include "shading/compiler/front_end/forms.h"

#include <algorithm>
#include <set>

#include "celrast/error.h"

namespace celrast::compiler {
namespace {

constexpr std::string_view kPrecision = R"(
#ifdef GL_ES
precision highp float;
precision highp int;
#endif
)";

/// The types of Unity's shaders.
constexpr std::string_view kFixedTypes = R"(
#define fixed float
#define fixed2 float2
#define fixed3 float3
#define fixed4 float4
)";

/// In GLSL's words. The lowering fills the uniforms by their names.
constexpr std::string_view kLightingPreamble = R"(
struct Surface { vec3 position; vec3 normal; vec3 view; vec3 albedo; float alpha; vec2 uv; vec2 uv2; vec4 color; vec4 tangent; };
struct Light { vec3 direction; vec3 color; float falloff; float visibility; bool directional; };
uniform Surface celrast_surface;
uniform Light celrast_light;
uniform vec3 celrast_level_ambient;
uniform vec3 celrast_ambient_per_y;
uniform int celrast_is_light;
vec3 ambient(vec3 normal) { return celrast_level_ambient + celrast_ambient_per_y * normal.y; }
float hard_shadow(Light l) {
  if (l.directional) return l.visibility;
  return l.visibility * smoothstep(0.0, fwidth(l.falloff), l.falloff);
}
)";

constexpr std::pair<std::string_view, std::string_view> kShadertoyUniforms[] = {
    {"iResolution", "vec3 iResolution"},
    {"iTime", "float iTime"},
    {"iGlobalTime", "float iGlobalTime"},
    {"iChannelTime", "float iChannelTime[4]"},
    {"iTimeDelta", "float iTimeDelta"},
    {"iFrameRate", "float iFrameRate"},
    {"iFrame", "int iFrame"},
    {"iMouse", "vec4 iMouse"},
    {"iDate", "vec4 iDate"},
    {"iChannelResolution", "vec3 iChannelResolution[4]"},
    {"iChannel0", "sampler2D iChannel0"},
    {"iChannel1", "sampler2D iChannel1"},
    {"iChannel2", "sampler2D iChannel2"},
    {"iChannel3", "sampler2D iChannel3"},
};

/// What can be told from a shader's words, before it is preprocessed.
class Vocabulary {
 public:
  explicit Vocabulary(const Source& source) {
    for (const SourceFile& file : source.files) {
      const std::vector<std::string_view> tokens = tokens_of(file.text);
      bool in_uniform = false;
      for (std::size_t i = 0; i < tokens.size(); ++i) {
        words_.insert(tokens[i]);
        if (i >= 2 && tokens[i - 2] == "#" && tokens[i - 1] == "version") {
          version = tokens[i];
        }
        in_uniform = tokens[i] == "uniform" || (in_uniform && tokens[i] != ";" && tokens[i] != "=");
        if (in_uniform) {
          uniforms_.insert(tokens[i]);
        }
        // A name between a type and a bracket is being declared, unless that "type" is the name of a macro.
        if (i >= 2 && tokens[i] == "(" && is_word(tokens[i - 2]) && tokens[i - 2] != "return" &&
            (i == 2 || tokens[i - 3] != "define")) {
          functions_.insert(tokens[i - 1]);
        }
      }
    }
  }

  bool mentions(std::string_view word) const { return words_.contains(word); }
  bool declares_uniform(std::string_view name) const { return uniforms_.contains(name); }
  bool defines(std::string_view function) const { return functions_.contains(function); }

  std::string_view version;  ///< The number after #version, if there is one.

 private:
  std::set<std::string_view> words_;
  std::set<std::string_view> uniforms_;
  std::set<std::string_view> functions_;
};

std::string in_language(std::string text, Language language) {
  for (std::size_t at = 0; language == Language::kHlsl && (at = text.find("vec", at)) != std::string::npos;) {
    text.replace(at, 3, "float");
  }
  return text;
}

void wrap_shadertoy(const Vocabulary& vocabulary, Wrapping& wrapping) {
  wrapping.form = Form::kShadertoy;
  wrapping.before += kPrecision;
  for (const auto& [name, declaration] : kShadertoyUniforms) {
    if (vocabulary.mentions(name) && !vocabulary.declares_uniform(name)) {
      wrapping.before.append("uniform ").append(declaration).append(";\n");
    }
  }
  wrapping.after =
      "vec4 celrast_result;\n"
      "void main() { mainImage(celrast_result, gl_FragCoord.xy); celrast_result.a = 1.0; }\n";
  wrapping.signatures = "void mainImage(out vec4 color, in vec2 pixel)";
  wrapping.versions = {{300, true}, {450, false}, {100, true}};
}

void wrap_lighting(const Vocabulary& vocabulary, Language language, Wrapping& wrapping) {
  wrapping.form = Form::kLighting;
  wrapping.has_light = vocabulary.defines("light");
  wrapping.before += kPrecision;
  wrapping.before += in_language(std::string(kLightingPreamble), language);
  const std::string black = "vec3(0.0, 0.0, 0.0)";
  wrapping.after = in_language(
      (language == Language::kHlsl ? "static " : "") + std::string("vec4 celrast_result;\nvoid main() {\n") +
          "if (celrast_is_light != 0) celrast_result.rgb = " +
          (wrapping.has_light ? "light(celrast_surface, celrast_light)" : black) +
          ";\nelse celrast_result.rgb = " + (vocabulary.defines("once") ? "once(celrast_surface)" : black) +
          ";\ncelrast_result.a = celrast_surface.alpha;\n}\n",
      language);
  wrapping.signatures = in_language("vec3 once(Surface s) and vec3 light(Surface s, Light l)", language);
  wrapping.versions = {{450, false}};
}

}  // namespace

Wrapping wrapping_for(const Source& source) {
  const Vocabulary vocabulary(source);
  const bool hlsl = source.language == Language::kHlsl;
  Wrapping wrapping;
  if (hlsl) {
    wrapping.before = kFixedTypes;
  } else {
    wrapping.before += vocabulary.mentions("include") ? "#extension GL_GOOGLE_include_directive : enable\n" : "";
    wrapping.before += vocabulary.mentions("debugPrintfEXT") ? "#extension GL_EXT_debug_printf : enable\n" : "";
  }
  if (vocabulary.defines("main")) {
    // WebGL 1 and early OpenGL need no #version, and engines add one of their own.
    wrapping.versions = {{100, true}, {120, false}, {450, false}};
    if (!vocabulary.mentions("precision")) {
      wrapping.versions = {{120, false}, {450, false}, {100, true}};
    }
  } else if (vocabulary.defines("mainImage") && !hlsl) {
    wrap_shadertoy(vocabulary, wrapping);
  } else if (vocabulary.defines("once") || vocabulary.defines("light")) {
    wrap_lighting(vocabulary, source.language, wrapping);
  } else {
    const auto unread = std::ranges::find_if(source.files, [](const SourceFile& file) { return !file.error.empty(); });
    throw Error(source.files[0].path + ": a shader must define main(), " + (hlsl ? "" : "mainImage(), ") +
                "once() or light()" + (unread == source.files.end() ? "" : "; an include failed: " + unread->error));
  }
  wrapping.has_version = hlsl || !vocabulary.version.empty();
  if (wrapping.has_version) {
    wrapping.versions.resize(1);
  }
  if (vocabulary.version == "140" && vocabulary.mentions("inverse") && !vocabulary.defines("inverse")) {
    wrapping.forced_version = 150;  // GLSL 1.40 has inverse(), but glslang offers it only from 1.50.
  }
  return wrapping;
}

}  // namespace celrast::compiler
