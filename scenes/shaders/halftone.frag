#version 330
// An effect that prints the picture in dots of cyan, magenta and yellow, each on a screen at its own angle.
uniform sampler2D scene_color;  // The picture so far.
uniform vec2 resolution;
uniform float dot_size = 6.0;  // In pixels.

out vec4 result;

// How much of one ink lies on this pixel.
float screen(int channel, float degrees) {
  float c = cos(radians(degrees)), s = sin(radians(degrees));
  mat2 turn = mat2(c, s, -s, c);
  vec2 place = turn * gl_FragCoord.xy / dot_size;
  vec2 centre = floor(place) + 0.5;
  // The dot's area is the amount of ink that the picture asks for at its centre.
  float wanted = 1.0 - texture(scene_color, centre * turn * dot_size / resolution)[channel];
  float radius = sqrt(wanted / 3.14159) + 0.15 * smoothstep(0.75, 1.0, wanted);
  return clamp((radius - distance(place, centre)) * dot_size + 0.5, 0.0, 1.0) * min(radius * dot_size, 1.0);
}

void main() { result = vec4(1.0 - vec3(screen(0, 15.0), screen(1, 75.0), screen(2, 0.0)), 1.0); }
