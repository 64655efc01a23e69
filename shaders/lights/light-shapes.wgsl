// The five shapes, twice: how much light reaches a point, and whether any reaches one of four.
// The first must be zero wherever the second says no.

struct Incidence {
  // A unit vector from the surface to the light.
  towardsLight: vec3f,
  // The illuminance of a surface that faces the light.
  illuminance: vec3f,
}

// Nearer than 10 cm a light grows no brighter.
const NEAREST_SQUARED = 0.01;

fn localIncidence(index: u32, position: vec3f) -> Incidence {
  var offset = lights[index].position - position;
#if BOX_LIGHTS
  if (isBox(index)) {
    let depthInside = lights[index].halfSize - abs(offset * lightAxes(index));
    let fade = smoothstep(vec3f(0.0), vec3f(1.0), depthInside * lights[index].fadeRate);
    return Incidence(-lights[index].direction, lights[index].color * (fade.x * fade.y * fade.z));
  }
#endif
#if CAPSULE_LIGHTS || WEDGE_LIGHTS
  // A segment shines from its point nearest the surface.
  if (hasSegment(index)) {
    let axis = lights[index].axis;
    let halfLength = lights[index].halfLength;
    offset -= axis * clamp(dot(offset, axis), -halfLength, halfLength);
  }
#endif

  let squaredDistance = dot(offset, offset);
  let towardsLight = offset * inverseSqrt(max(squaredDistance, 1e-20));
  let range = lights[index].range;
  let ratio = min(squaredDistance / (range * range), 1.0);
  let window = 1.0 - ratio * ratio;
  var strength = window * window / max(squaredDistance, NEAREST_SQUARED);

#if SPOT_LIGHTS || WEDGE_LIGHTS
  if (hasCone(index)) {
    let margin = -dot(towardsLight, lights[index].direction) - lights[index].coneCosine;
    let beam = saturate(margin * lights[index].coneSharpness);
    strength *= beam * beam;
  }
#endif
  return Incidence(towardsLight, lights[index].color * strength);
}

// Four points, one to a lane.
struct Points {
  x: vec4f,
  y: vec4f,
  z: vec4f,
}

fn along(points: Points, axis: vec3f) -> vec4f {
  return points.x * axis.x + points.y * axis.y + points.z * axis.z;
}

// A light's shape, read once for many tests.
struct Volume {
  centre: vec3f,
  squaredRange: f32,
  axis: vec3f,
  halfLength: f32,
  direction: vec3f,
  coneCosine: f32,
  halfSize: vec3f,
  isBox: bool,
}

// For testing points that are measured from `origin`.
fn volumeOf(index: u32, origin: vec3f) -> Volume {
  var volume: Volume;
  volume.centre = lights[index].position - origin;
  let range = lights[index].range;
  volume.squaredRange = range * range;
#if SPOT_LIGHTS || WEDGE_LIGHTS || CAPSULE_LIGHTS || BOX_LIGHTS
  volume.axis = lights[index].axis;
  volume.halfLength = lights[index].halfLength;
  volume.direction = lights[index].direction;
  volume.coneCosine = lights[index].coneCosine;
#endif
#if BOX_LIGHTS
  volume.halfSize = lights[index].halfSize;
  volume.isBox = isBox(index);
#endif
  return volume;
}

fn holds(volume: Volume, points: Points) -> vec4<bool> {
  let centre = volume.centre;
  var offsets = Points(points.x - centre.x, points.y - centre.y, points.z - centre.z);
#if BOX_LIGHTS
  if (volume.isBox) {
    let across = cross(volume.direction, volume.axis);
    let isWithinX = abs(along(offsets, volume.axis)) < vec4f(volume.halfSize.x);
    let isWithinY = abs(along(offsets, across)) < vec4f(volume.halfSize.y);
    let isWithinZ = abs(along(offsets, volume.direction)) < vec4f(volume.halfSize.z);
    return isWithinX & isWithinY & isWithinZ;
  }
#endif
#if CAPSULE_LIGHTS || WEDGE_LIGHTS
  let halfLength = vec4f(volume.halfLength);
  let slide = clamp(along(offsets, volume.axis), -halfLength, halfLength);
  offsets.x -= slide * volume.axis.x;
  offsets.y -= slide * volume.axis.y;
  offsets.z -= slide * volume.axis.z;
#endif

  let squaredDistances = offsets.x * offsets.x + offsets.y * offsets.y + offsets.z * offsets.z;
  var isInside = squaredDistances < vec4f(volume.squaredRange);
#if SPOT_LIGHTS || WEDGE_LIGHTS
  isInside &= along(offsets, volume.direction) >= sqrt(squaredDistances) * volume.coneCosine;
#endif
  return isInside;
}
