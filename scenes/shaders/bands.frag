#version 330
// Toon shading as an effect: the brightness of a smoothly lit picture is cut into a few bands, and its hues are kept.
uniform sampler2D scene_color;
in vec2 uv;
uniform float bands = 5.0;

out vec4 result;

void main() {
  vec4 color = texture(scene_color, uv);
  float brightness = max(max(color.r, color.g), color.b);
  float level = brightness * bands + 0.5;
  // Rounded, with an edge one pixel wide.
  float edge = floor(level + 0.5);
  float banded = edge - 0.5 + clamp((level - edge) / max(fwidth(level), 0.001), -0.5, 0.5);
  result = vec4(color.rgb * banded / max(brightness * bands, 0.001), color.a);
}
