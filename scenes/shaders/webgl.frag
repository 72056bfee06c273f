// A fragment shader as a WebGL 1 page has it, with its own names for its inputs. webgl.toml binds them.
precision mediump float;

varying vec3 vNormal;
varying vec3 vViewPosition;
varying vec3 vObjectPosition;
uniform vec3 uLightDirection;  // In the camera's space.
uniform vec3 uCool;
uniform vec3 uWarm;

void main() {
  // Slots, which show in the shadow too.
  if (fract(vObjectPosition.y * 3.5 + 0.1) < 0.25) discard;

  // Amy Gooch's shading for technical drawings: from a cool colour to a warm one, and never black.
  vec3 n = normalize(gl_FrontFacing ? vNormal : -vNormal);
  vec3 l = normalize(uLightDirection);
  vec3 color = mix(uCool, uWarm, 0.5 + 0.5 * dot(n, l));
  float shine = pow(max(dot(reflect(-l, n), normalize(-vViewPosition)), 0.0), 40.0);
  gl_FragColor = vec4(gl_FrontFacing ? color + 0.6 * shine : 0.6 * color, 1.0);
}
