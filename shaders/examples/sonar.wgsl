struct Ping {
  // In world space, and in metres.
  centre: vec3f,
  radius: f32,
  color: vec3f,
  strength: f32,
}

var depths: texture_depth_2d;
var<uniform> ping: Ping;

// Metres over which the ring's light dies away behind its front.
const WAKE = 0.35;
const BRIGHTNESS = 3.0;

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let depth = textureLoad(depths, vec2i(point.position.xy), 0);
  let behind = ping.radius - distance(worldPosition(point.position.xy, depth), ping.centre);
  let ring = smoothstep(0.0, 0.04, behind) * exp(-max(behind, 0.0) / WAKE);
  let light = ping.color * ring * ping.strength * BRIGHTNESS;
  return vec4f(select(light, vec3f(0.0), depth == SKY_DEPTH), 0.0);
}
