#if SKY || ATMOSPHERE
struct Sky {
  towardsSun: vec3f,
  sunIntensity: f32,
  moonlight: vec3f,
  haze: f32,
  // The colour, at the ground, of the sun or the moon, whichever is up.
  keyColor: vec3f,
  clouds: f32,
  // A quaternion from the world to the stars' own space.
  starsFromWorld: vec4f,
  stars: f32,
}

var<uniform> sky: Sky;

const TURN = 6.2831853;

// The clear sky's table has azimuth across and height down, with most rows near the horizon.
fn skyTableUv(direction: vec3f) -> vec2f {
  return vec2f(atan2(direction.z, direction.x + 1e-9) / TURN + 0.5, sqrt(saturate(direction.y)));
}

fn skyTableDirection(uv: vec2f) -> vec3f {
  let azimuth = (uv.x - 0.5) * TURN;
  let height = uv.y * uv.y;
  let level = sqrt(saturate(1.0 - height * height));
  return vec3f(cos(azimuth) * level, height, sin(azimuth) * level);
}
#endif
