// Parallel pen strokes, for other shaders to include.

// How much ink covers a pixel. A stroke lies on each whole number of `across`, and fills the share `weight` of the gap.
float strokes(float across, float weight) {
  float from_stroke = abs(fract(across + 0.5) - 0.5);
  float pixel = length(vec2(dFdx(across), dFdy(across)));
  return clamp((0.5 * weight - from_stroke) / pixel + 0.5, 0.0, 1.0) * min(weight / pixel, 1.0);
}
