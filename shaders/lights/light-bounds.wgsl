// A screen-space box for each light (Mikkelsen). The light gets a hull of six planes. Each corner of
// the hull's overlap with the frustum lies on an edge of one of the two, so clipping each one's
// edges by the other finds them all, wherever the camera is. Spheres then trim the hull's corners.

var<storage, read_write> bounds: array<LightBounds>;

// Rounding must never make a box too small.
const MARGIN = 1.001;

// In the light's own axes: between `back` and `front`, and no wider than base + slope · z.
struct Hull {
  base: vec2f,
  slope: f32,
  back: f32,
  front: f32,
}

// x and y in clip space, z in metres in front of the camera.
struct Extent {
  low: vec3f,
  high: vec3f,
}

var<private> extent = Extent(vec3f(1e30), vec3f(-1e30));

fn hullOf(index: u32) -> Hull {
  let light = lights[index];
  if (isBox(index)) {
    let halfSize = light.halfSize * MARGIN;
    return Hull(halfSize.xy, 0.0, -halfSize.z, halfSize.z);
  }
  let range = light.range * MARGIN;
  let segment = vec2f(light.halfLength, 0.0);
  if (!hasCone(index)) {
    return Hull(segment + range, 0.0, -range, range);
  }
  let sine = sqrt(1.0 - light.coneCosine * light.coneCosine + 1e-6);
  let slack = range * 1e-4;
  // A pyramid fits a narrow cone, and a box a wide one.
  if (sine < light.coneCosine) {
    return Hull(segment + slack, sine / light.coneCosine * MARGIN, 0.0, range);
  }
  return Hull(segment + range * sine, 0.0, -slack, range);
}

fn hullCorner(hull: Hull, corner: u32) -> vec3f {
  let z = select(hull.back, hull.front, (corner & 4u) != 0u);
  let signs = select(vec2f(-1.0), vec2f(1.0), vec2((corner & 1u) != 0u, (corner & 2u) != 0u));
  return vec3f((hull.base + hull.slope * z) * signs, z);
}

// How far inside each of six planes a point is, as three lower and three upper bounds.
alias Clearances = mat2x3f;

fn hullClearances(hull: Hull, point: vec3f) -> Clearances {
  let width = hull.base + hull.slope * point.z;
  let lower = vec3f(width + point.xy, point.z - hull.back);
  return Clearances(lower, vec3f(width - point.xy, hull.front - point.z));
}

fn spreadAt(distance: f32) -> f32 {
  return select(distance, 1.0, view.orthographic > 0.0);
}

fn frustumClearances(point: vec3f, far: f32) -> Clearances {
  let spread = spreadAt(-point.z);
  let offset = point.xy - view.centre * spread;
  let width = view.halfExtent * spread;
  let lower = vec3f(width + offset, -point.z - view.near);
  return Clearances(lower, vec3f(width - offset, far + point.z));
}

fn includePoint(point: vec3f) {
  let distance = max(-point.z, view.near);
  let projected = vec3f((point.xy / spreadAt(distance) - view.centre) / view.halfExtent, distance);
  extent = Extent(min(extent.low, projected), max(extent.high, projected));
}

// Includes the part of a view-space segment that lies inside six planes.
fn includeClipped(start: vec3f, end: vec3f, atStart: Clearances, atEnd: Clearances) {
  var enter = 0.0;
  var leave = 1.0;
  for (var side = 0u; side < 2u; side++) {
    let startsOutside = atStart[side] < vec3f(0.0);
    let endsOutside = atEnd[side] < vec3f(0.0);
    if (any(startsOutside & endsOutside)) {
      return;
    }
    let change = select(vec3f(1.0), atStart[side] - atEnd[side], startsOutside | endsOutside);
    let entries = select(vec3f(0.0), atStart[side] / change, startsOutside);
    let exits = select(vec3f(1.0), atStart[side] / change, endsOutside);
    enter = max(max(enter, entries.x), max(entries.y, entries.z));
    leave = min(min(leave, exits.x), min(exits.y, exits.z));
  }
  if (enter <= leave) {
    includePoint(mix(start, end, enter));
    includePoint(mix(start, end, leave));
  }
}

fn frustumCorner(corner: u32, far: f32) -> vec3f {
  let pixel = vec2f(f32(corner & 1u), f32((corner >> 1u) & 1u)) * view.size;
  return viewPosition(pixel, select(view.near, far, (corner & 4u) != 0u));
}

// The clip-space rectangle, low then high, of a sphere. All of the screen if it is beside the eye.
fn sphereRectangle(centre: vec3f, radius: f32) -> vec4f {
  var edges = vec4f(centre.xy - radius, centre.xy + radius);
  if (view.orthographic == 0.0) {
    let distance = -centre.z;
    if (distance <= radius * MARGIN) {
      return vec4f(-1.0, -1.0, 1.0, 1.0);
    }
    let clearance = distance * distance - radius * radius;
    let swing = radius * sqrt(centre.xy * centre.xy + clearance);
    edges = vec4f(centre.xy * distance - swing, centre.xy * distance + swing) / clearance;
  }
  return (edges - view.centre.xyxy) / view.halfExtent.xyxy;
}

// Every shape lies within `range` of its segment, so within the hull of the spheres at its ends.
fn trimToSpheres(centre: vec3f, halfSegment: vec3f, radius: f32) {
  let first = sphereRectangle(centre - halfSegment, radius);
  let second = sphereRectangle(centre + halfSegment, radius);
  let reach = abs(halfSegment.z) + radius;
  extent.low = max(extent.low, vec3f(min(first.xy, second.xy), -centre.z - reach));
  extent.high = min(extent.high, vec3f(max(first.zw, second.zw), -centre.z + reach));
}

fn packExtent() -> LightBounds {
  // Half a pixel of slack: a pixel counts if the extent touches any of it, not just its centre.
  let first = floor((vec2f(extent.low.x, -extent.high.y) * 0.5 + 0.5) * view.size);
  let last = floor((vec2f(extent.high.x, -extent.low.y) * 0.5 + 0.5) * view.size);
  if (any(extent.low > extent.high) || any(first >= view.size) || any(last < vec2f(0.0))) {
    return LightBounds(0xffffffffu, 0u, 0.0, 0.0);
  }
  let low = vec2u(max(first, vec2f(0.0)));
  let high = vec2u(min(last, view.size - 1.0));
  let slack = abs(extent.high.z) * 1e-5;
  let corners = vec2u(low.x, high.x) | (vec2u(low.y, high.y) << vec2u(16u));
  return LightBounds(corners.x, corners.y, extent.low.z - slack, extent.high.z + slack);
}

@compute @workgroup_size(64)
fn computeMain(@builtin(global_invocation_id) id: vec3u) {
  let index = id.x;
  if (index >= lightSummary.localCount) {
    return;
  }
  let hull = hullOf(index);
  let toView = view.viewFromWorld;
  let rotation = mat3x3f(toView[0].xyz, toView[1].xyz, toView[2].xyz);
  let centre = rotation * (lights[index].position - eyePosition());
  let halfSegment = rotation * lights[index].axis * lights[index].halfLength;
  let radius = lights[index].range * MARGIN;
  // A point light has no axes of its own, and the view's give it the tightest hull.
  var viewFromLight = rotation * lightAxes(index);
  if (index < lightSummary.pointsEnd) {
    viewFromLight = mat3x3f(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0);
  }
  // The frustum need reach no further than the light does, which keeps its edges finite.
  let far = min(view.far, -centre.z + abs(halfSegment.z) + radius * MARGIN);

  // Most point lights are wholly on the screen or wholly off it, and their sphere says all there is.
  var needsHull = far >= view.near;
  if (index < lightSummary.pointsEnd && -centre.z - radius * MARGIN > view.near) {
    let rectangle = sphereRectangle(centre, radius);
    let isOff = any(rectangle.xy > vec2f(1.0)) || any(rectangle.zw < vec2f(-1.0));
    if (isOff || all(abs(rectangle) <= vec4f(1.0))) {
      needsHull = false;
      extent = Extent(vec3f(-1e30), vec3f(1e30));
    }
  }

  // Corners are numbered by three bits, and an edge joins two that differ in one.
  for (var edge = 0u; edge < 12u && needsHull; edge++) {
    let bit = 1u << (edge / 4u);
    let others = edge % 4u;
    let first = (others & (bit - 1u)) | ((others & ~(bit - 1u)) << 1u);

    let hullStart = centre + viewFromLight * hullCorner(hull, first);
    let hullEnd = centre + viewFromLight * hullCorner(hull, first | bit);
    let atHullStart = frustumClearances(hullStart, far);
    includeClipped(hullStart, hullEnd, atHullStart, frustumClearances(hullEnd, far));

    let start = frustumCorner(first, far);
    let end = frustumCorner(first | bit, far);
    let atStart = hullClearances(hull, (start - centre) * viewFromLight);
    includeClipped(start, end, atStart, hullClearances(hull, (end - centre) * viewFromLight));
  }
  trimToSpheres(centre, halfSegment, radius);
  bounds[index] = packExtent();
}
