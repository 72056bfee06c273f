#version 330
// Pen hatching: the less light a surface gets, the more layers of strokes cross it.
#include "strokes.glsl"

// celrast fills these in by their names.
in vec3 normal;
in vec3 light_direction;
in float light_visibility;
uniform vec2 resolution;

uniform vec3 paper = vec3(1.0);
uniform vec3 ink = vec3(0.0);
uniform float lines = 80.0;  // Strokes in the height of the picture.

out vec4 result;

void main() {
  float dark = 1.0 - max(dot(normalize(normal), light_direction), 0.0) * light_visibility;
  vec2 p = gl_FragCoord.xy / resolution.y * lines;
  float cover = strokes(dot(p, vec2(0.71, -0.71)), 0.35 * smoothstep(0.3, 0.6, dark));
  cover = max(cover, strokes(dot(p, vec2(0.77, 0.64)), 0.3 * smoothstep(0.65, 0.95, dark)));
  result = vec4(mix(paper, ink, cover), 1.0);
}
