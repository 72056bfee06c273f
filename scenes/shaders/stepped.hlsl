// The `stepped` model as a lighting model in HLSL. The maths is from Ronja Böhringer, "Improved Toon Light".
// celrast declares Surface and Light, and calls light() for each light that reaches the pixel.

// A global variable is a uniform, and its initialiser is its default.
float3 shadow_tint = float3(0.214, 0.214, 0.214);
float steps = 2;
float step_width = 0.25;
float3 specular_color = float3(1, 1, 1);
float specular_size = 0.1;

// From 0 to 1 as x passes the edge, over the width of one pixel.
float soft_step(float edge, float x) { return smoothstep(0, fwidth(x), x - edge); }

float3 once(Surface s) { return s.albedo * (ambient(s.normal) + shadow_tint); }

float3 light(Surface s, Light l) {
  float facing = dot(s.normal, l.direction) / step_width;
  float bands = saturate((floor(facing) + soft_step(floor(facing), facing)) / steps);

  // The highlight shrinks towards the silhouette.
  float towards_eye = dot(reflect(-l.direction, s.normal), s.view) * saturate(dot(s.normal, s.view));
  float highlight = soft_step(1 - specular_size, towards_eye);

  float shadow = hard_shadow(l);
  return lerp(s.albedo * bands * shadow, specular_color, highlight * shadow) * l.color;
}
