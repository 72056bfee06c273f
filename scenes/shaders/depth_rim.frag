#version 330
// A rim light of even width, found in the picture: a pixel is on the rim if the one a little way towards the light is
// much farther off.
uniform sampler2D scene_color;
uniform sampler2D scene_depth;  // The distance along the view axis, or 0 where there is nothing.
uniform vec2 resolution;
in vec2 uv;

uniform vec3 rim_color = vec3(1.0);
uniform vec2 offset = vec2(0.01, 0.01);  // As a share of the picture's height.
uniform float gap = 0.3;                 // How much farther, in the scene's units.
uniform float reach = 20.0;              // Nothing beyond this gets a rim, so the horizon has none.

out vec4 result;

void main() {
  vec2 shift = offset * vec2(resolution.y / resolution.x, 1.0);
  float here = texture(scene_depth, uv).r;
  float behind = texture(scene_depth, uv - 0.25 * shift).r;
  float rim = 0.0;
  // Four lookups, half a pixel apart, soften the rim's inner edge.
  for (int i = 0; i < 4; ++i) {
    float there = texture(scene_depth, uv + shift + (vec2(i % 2, i / 2) - 0.5) / resolution).r;
    // A floor recedes steadily, so its own slope is taken off.
    float expected = here + 6.0 * max(here - behind, 0.0);
    rim += here > 0.0 && here < reach && (there == 0.0 || there > expected + gap) ? 0.25 : 0.0;
  }
  vec4 color = texture(scene_color, uv);
  result = vec4(mix(color.rgb, rim_color, rim), color.a);
}
