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

fn volumeHolds(index: u32, points: Points) -> vec4<bool> {
  let centre = lights[index].position;
  var offsets = Points(points.x - centre.x, points.y - centre.y, points.z - centre.z);
#if BOX_LIGHTS
  if (isBox(index)) {
    let axes = lightAxes(index);
    let halfSize = lights[index].halfSize;
    let isWithinX = abs(along(offsets, axes[0])) < vec4f(halfSize.x);
    let isWithinY = abs(along(offsets, axes[1])) < vec4f(halfSize.y);
    let isWithinZ = abs(along(offsets, axes[2])) < vec4f(halfSize.z);
    return isWithinX & isWithinY & isWithinZ;
  }
#endif
#if CAPSULE_LIGHTS || WEDGE_LIGHTS
  if (hasSegment(index)) {
    let axis = lights[index].axis;
    let halfLength = vec4f(lights[index].halfLength);
    let slide = clamp(along(offsets, axis), -halfLength, halfLength);
    offsets.x -= slide * axis.x;
    offsets.y -= slide * axis.y;
    offsets.z -= slide * axis.z;
  }
#endif

  let squaredDistances = offsets.x * offsets.x + offsets.y * offsets.y + offsets.z * offsets.z;
  let range = lights[index].range;
  var isInside = squaredDistances < vec4f(range * range);
#if SPOT_LIGHTS || WEDGE_LIGHTS
  if (hasCone(index)) {
    let ahead = along(offsets, lights[index].direction);
    isInside &= ahead > sqrt(squaredDistances) * lights[index].coneCosine;
  }
#endif
  return isInside;
}
