// Follows a reflected ray through the depth buffer (Pensjö). It steps over the screen, where depth
// changes evenly, with strides that grow; then it halves its way to the hit, so nothing shows twice.

const MOST_STEPS = 64;
const GROWTH = 1.3;
const BISECTIONS = 6;
const LONGEST_RAY = 200.0;

const HIT = 0u;
const TURNED_TO_CAMERA = 1u;
const LEFT_SCREEN = 2u;
const PASSED_BEHIND = 3u;
const RAN_OUT = 4u;

struct March {
  outcome: u32,
  steps: i32,
  pixel: vec2f,
  // From 0 to 1. It falls off near each kind of failure.
  confidence: f32,
}

// A pixel, and a depth as the buffer has it.
fn screenPoint(point: vec3f) -> vec3f {
  let terms = view.distanceTerms;
  return vec3f(pixelOf(point), (terms.y + point.z * terms.w) / (-point.z * terms.z - terms.x));
}

fn depthUnder(point: vec3f) -> f32 {
  return textureLoad(depths, vec2u(clamp(point.xy, vec2f(0.0), view.size - 1.0)), 0);
}

// The first point between the two that lies deeper than the buffer, and than `floorDepth`.
fn refine(front: vec3f, behind: vec3f, floorDepth: f32) -> vec3f {
  var ends = mat2x3f(front, behind);
  for (var bisection = 0; bisection < BISECTIONS; bisection++) {
    let middle = (ends[0] + ends[1]) * 0.5;
    ends[u32(middle.z < max(depthUnder(middle), floorDepth))] = middle;
  }
  return ends[1];
}

// 1 if the ray meets what is drawn at `point`, and 0 if it only passes behind or before that.
fn closeness(point: vec3f, direction: vec3f) -> f32 {
  let depth = depthUnder(point);
  let pixel = clamp(point.xy, vec2f(0.0), view.size - 1.0);
  let normal = storedNormal(pixel);
  if (depth == SKY_DEPTH || dot(normal, direction) > 0.05) {
    return 0.0;
  }
  let distance = viewDistance(depth);
  // A slanted surface changes its distance within one pixel.
  let tolerance = 0.02 + 2.0 * pixelSizeAt(distance) / max(abs(dot(normal, rayThrough(pixel))), 0.15);
  return saturate(2.0 - 2.0 * abs(viewDistance(point.z) - distance) / tolerance);
}

// The share of the way at which it leaves the picture; 1 at most.
fn shareOnScreen(start: vec2f, way: vec2f) -> f32 {
  let room = select(start, view.size - start, way > vec2f(0.0)) / max(abs(way), vec2f(1e-6));
  return min(min(room.x, room.y), 1.0);
}

fn march(position: vec3f, direction: vec3f) -> March {
  let origin = (view.viewFromWorld * vec4f(position, 1.0)).xyz;
  let heading = (view.viewFromWorld * vec4f(direction, 0.0)).xyz;
  let away = 1.0 - smoothstep(0.3, 0.7, dot(direction, towardsEye(position)));
  if (away == 0.0) {
    return March(TURNED_TO_CAMERA, 0, vec2f(0.0), 0.0);
  }
  let reach = min(LONGEST_RAY, 0.99 * (-origin.z - view.near) / max(heading.z, 1e-6));
  let start = screenPoint(origin);
  var way = screenPoint(origin + heading * reach) - start;
  let shown = shareOnScreen(start.xy, way.xy);
  way *= shown;
  let pixels = max(length(way.xy), 1e-3);
  let longestStride = max(pixels / f32(MOST_STEPS - 12), 2.0);

  var result = March(select(RAN_OUT, LEFT_SCREEN, shown < 1.0), 0, vec2f(0.0), 0.0);
  var previous = start;
  var previousDepth = SKY_DEPTH;
  var wasInFront = true;
  var stride = 1.5;
  for (var gone = stride; gone < pixels + stride && result.steps < MOST_STEPS; gone += stride) {
    result.steps++;
    let point = start + way * min(gone / pixels, 1.0);
    let depth = depthUnder(point);
    // The last stride may also have gone through the edge of what the one before it saw.
    let floorDepth = select(previousDepth, SKY_DEPTH, point.z < depth);
    if (wasInFront && point.z < max(depth, floorDepth)) {
      let hit = refine(previous, point, floorDepth);
      let confidence = closeness(hit, direction);
      if (confidence > 0.0) {
        let border = min(hit.xy, view.size - hit.xy) / (0.08 * view.size.y);
        // A ray that starts at the border need not fade there.
        let fade = max(saturate(border), saturate(1.0 - 4.0 * abs(hit.xy - start.xy) / view.size.y));
        return March(HIT, result.steps, hit.xy, confidence * away * fade.x * fade.y);
      }
    }
    wasInFront = point.z >= depth || result.steps == 1;
    result.outcome = select(PASSED_BEHIND, result.outcome, wasInFront);
    previous = point;
    previousDepth = depth;
    stride = min(stride * GROWTH, longestStride);
  }
  return result;
}
