// What water does to the light on other things: caustics below it, and thrown light above.

// Whether the ray to a point passes through the surface of any water.
fn isBeyondWater(position: vec3f) -> bool {
  let origin = rayOrigin(position);
  for (var body = 0u; body < waters.count; body++) {
    let start = heightAbove(waters.bodies[body].plane, origin);
    let end = heightAbove(waters.bodies[body].plane, position);
    if (start * end < 0.0) {
      let crossing = onWater(body, mix(origin, position, start / (start - end)));
      if (waterCover(body, crossing, 1e-3) > 0.0) {
        return true;
      }
    }
  }
  return false;
}

#if WATER_LIGHT
// Metres above the water at which thrown light has faded out.
const THROW_HEIGHT = 4.0;
// Metres along the bounced ray at which a ceiling, which never sees the sun, checks for open air.
const CEILING_PROBE = 1.5;

struct WaterContact {
  body: u32,
  height: f32,
  // Multiplies the light that reaches a point under water. Its mean is about 1.
  focus: f32,
  // The share of a lamp's light that is thrown back at a point above.
  lampShare: f32,
  // In 0..1; 0 where nothing is thrown.
  nearness: f32,
}

// How far a point is from the nearest border, and from the nearest corner, of a net of drifting cells.
fn cellGaps(point: vec2f, phase: f32) -> vec2f {
  var nearest = vec3f(9.0);
  for (var neighbour = 0; neighbour < 9; neighbour++) {
    let cell = vec2i(floor(point)) + vec2i(neighbour % 3, neighbour / 3) - 1;
    let hash = (bitcast<vec2u>(cell.xy * 1597 + cell.yx * 51749) ^ vec2u(0x9e37u, 0x85ebu)) * 0x27d4eb2du;
    let start = vec2f((hash * (hash >> vec2u(15u))) >> vec2u(20u));
    let gap = distance(point, vec2f(cell) + 0.5 + 0.42 * sin(start + phase));
    nearest = min(nearest, max(vec3f(0.0, nearest.xy), vec3f(gap)));
  }
  return nearest.yz - nearest.x;
}

// Ripples gather light into a net of lines, brightest where they meet. The net's mesh follows the
// wavelength, the ripples bend it and make it flicker, and its mean is about 1.
fn lightPattern(body: u32, point: vec2f, position: vec3f, blur: f32) -> f32 {
  let footprint = pixelSizeAt(distance(position, eyePosition()));
  let waves = wavesAt(body, point, footprint * 2.0);
  let cellSize = waters.bodies[body].wavelength * 0.5;
  let strength = max(waters.bodies[body].rippleStrength, 0.02);
  let inCells = point / cellSize;
  let bend = waves.slope / strength * 0.07 + 0.16 * sin(inCells.yx * 2.3 + inCells * 1.1);
  let gaps = cellGaps(inCells + bend, waters.bodies[body].phase) / blur;
  let net = (exp(-gaps.x * 13.0) + 1.4 * exp(-gaps.y * 6.0)) * exp(waves.curvature * 0.35);
  // A pattern that is too fine to draw, or that still water does not make, is even light.
  let definition = saturate(1.3 - 6.0 * footprint / cellSize) * saturate(waters.bodies[body].rippleStrength * 50.0);
  return mix(1.0, 0.4 + net * 1.45 / blur, definition);
}

fn waterContact(position: vec3f, normal: vec3f) -> WaterContact {
  var contact = WaterContact(0u, 1e30, 1.0, 0.0, 0.0);
  var leastGap = 1e30;
  for (var body = 0u; body < waters.count; body++) {
    let height = heightAbove(waters.bodies[body].plane, position);
    let outside = outsideWater(body, onWater(body, position));
    let isInReach = height < THROW_HEIGHT && height > waters.bodies[body].floor - 0.01;
    let gap = abs(height) + outside * 4.0;
    if (isInReach && outside < select(THROW_HEIGHT, 0.05, height < 0.0) && gap < leastGap) {
      leastGap = gap;
      contact.body = body;
      contact.height = height;
    }
  }
  let body = contact.body;
  let height = contact.height;
  if (height >= THROW_HEIGHT) {
    return contact;
  }

  // The bed looks at the water nearly overhead, and a wall at the water in front of it.
  let up = waters.bodies[body].plane.xyz;
  let isBelow = height < 0.0;
  let point = onWater(body, position + normal * abs(height) * select(1.5, 0.3, isBelow));
  let amount = select(waters.bodies[body].thrownLight, waters.bodies[body].caustics, isBelow);
  let weight = amount * waterCover(body, select(point, onWater(body, position), isBelow), 0.5);
  // What faces straight up cannot be reached from below.
  if (!isBelow && (amount == 0.0 || dot(normal, up) > 0.98)) {
    return contact;
  }
  var pattern = 1.0;
  if (weight > 0.0) {
    pattern = lightPattern(body, point, position, select(1.5, 1.0, isBelow));
  }
  if (isBelow) {
    contact.focus = mix(1.0, pattern, weight * saturate(-height * 5.0));
  } else {
    contact.nearness = 1.0 - smoothstep(0.0, THROW_HEIGHT, height);
    contact.lampShare = weight * pattern * contact.nearness;
  }
  return contact;
}

// The illuminance from a directional light's mirror image.
fn thrownFromSun(water: WaterContact, light: u32, position: vec3f, normal: vec3f) -> vec3f {
  if (water.nearness == 0.0) {
    return vec3f(0.0);
  }
  let up = waters.bodies[water.body].plane.xyz;
  let rise = -dot(lights[light].direction, up);
  let towardsImage = reflect(-lights[light].direction, up);
  let facing = dot(normal, towardsImage);
  if (rise < 0.01 || facing <= 0.0) {
    return vec3f(0.0);
  }
  let bounce = position + towardsImage * (water.height / rise);
  let point = onWater(water.body, bounce);
  let least = waters.bodies[water.body].thrownLight;
  let share = max(least, fifthPower(1.0 - rise)) * water.nearness * waterCover(water.body, point, 0.5);
  let pattern = lightPattern(water.body, point, position, 1.5);
  // No map holds the bounced ray, so a place that the sun cannot reach is taken to be walled in.
  let probe = position + towardsImage * min(CEILING_PROBE * saturate(-dot(normal, up)), water.height / rise);
  let visibility = directionalVisibility(light, bounce, up) * directionalVisibility(light, probe, normal);
  return lights[light].color * (facing * share * pattern * visibility);
}

// The illuminance from the mirror image of a point or capsule light above the water. The image is
// farther off than the light, so the pixel's own list holds every light that can matter.
fn thrownFromLamp(water: WaterContact, light: u32, position: vec3f, normal: vec3f) -> vec3f {
  if (water.lampShare == 0.0 || hasCone(light) || isBox(light)) {
    return vec3f(0.0);
  }
  let plane = waters.bodies[water.body].plane;
  let sway = abs(dot(lights[light].axis, plane.xyz)) * lights[light].halfLength;
  let lampHeight = heightAbove(plane, lights[light].position);
  let image = position - plane.xyz * (2.0 * water.height);
  let incidence = localIncidence(light, image);
  var visibility = f32(lampHeight > sway);
#if LOCAL_SHADOWS
  if (lights[light].shadow > 0.0 && visibility > 0.0) {
    let bounce = mix(image, lights[light].position, water.height / (water.height + lampHeight));
    visibility = localVisibility(light, bounce, plane.xyz);
  }
#endif
  let facing = saturate(dot(normal, reflect(incidence.towardsLight, plane.xyz)));
  return incidence.illuminance * (facing * water.lampShare * visibility);
}
#endif
