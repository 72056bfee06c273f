// A lighting model that prints the shade as a comic does: in dots, which grow as the light fades.
// Try it on any model: celrast render model.obj --shader comic.frag
uniform vec2 resolution;                    // celrast fills this in by its name.
uniform float dots = 50.0;                  // Rows of dots in the height of the picture.
uniform vec3 shade = vec3(0.3, 0.2, 0.45);  // What a dot leaves of the surface's colour.

vec3 once(Surface s) { return s.albedo * shade; }

// The light gives back the rest of the colour, between the dots.
vec3 light(Surface s, Light l) {
  float lit = smoothstep(-0.35, 0.8, dot(s.normal, l.direction)) * mix(0.25, 1.0, hard_shadow(l));
  float pixel = dots / resolution.y;  // The size of a pixel, in a grid with one dot in each unit square.
  vec2 grid = mat2(0.707, 0.707, -0.707, 0.707) * gl_FragCoord.xy * pixel;
  float radius = 0.6 * sqrt(1.0 - lit);
  float ink = clamp((radius - length(fract(grid) - 0.5)) / pixel + 0.5, 0.0, 1.0) * min(radius / pixel, 1.0);
  return s.albedo * (1.0 - shade) * (1.0 - ink);
}
