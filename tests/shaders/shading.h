// Runs shaders that are given as text.
#pragma once

#include <bit>
#include <string>

#include "celrast/celrast.h"
#include "support/catch.h"

namespace celrast::test {

/// A picture with nothing in it but one effect. `keys` are more lines of the effect's table.
inline Scene effect_scene(const std::string& text, int width, int height, const std::string& keys = "",
                          const std::string& name = "test.frag") {
  return Scene::parse("[image]\nbackground = '#0000ff80'\nsamples = 1\nwidth = " + std::to_string(width) +
                      "\nheight = " + std::to_string(height) + "\n[[effects]]\nshader = '" + name + "'\n" + keys)
      .add_shader(name, text);
}

/// The GLSL that writes the four bytes of `word`, a uint, to the output `result`.
inline constexpr std::string_view kWriteWord =
    "result = vec4(uvec4(word, word >> 8, word >> 16, word >> 24) & 255u) / 255.0;";

inline std::uint32_t word_in(Pixel pixel) { return std::bit_cast<std::uint32_t>(pixel); }

}  // namespace celrast::test
