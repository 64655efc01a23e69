// The water between an eye that is in it and whatever the eye sees. Premultiplied.

var depths: texture_depth_2d;
var<uniform> body: u32;

// A swimmer sees this many times as far as the opaque depth, which is chosen for the look from above.
const CLARITY = 6.0;

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let plane = waters.bodies[body].plane;
  let rise = dot(rayThrough(point.position.xy), plane.xyz);
  let toSurface = -heightAbove(plane, eyePosition()) / max(rise, 1e-6);
  let depth = max(textureLoad(depths, vec2u(point.position.xy), 0), 1e-9);
  let toScene = distance(worldPosition(point.position.xy, depth), eyePosition());
  let opacity = waterOpacity(body, min(toSurface, toScene) / CLARITY);
  return vec4f(deepWaterColor(body) * (1.0 + 0.6 * rise), 1.0) * opacity;
}
