struct Mark {
  position: vec3f,
  radius: f32,
  color: vec3f,
  // A blob's opacity, or a ring's width.
  amount: f32,
  // Metres below `position` that it reaches.
  reach: f32,
}

var<storage> marks: array<Mark>;
var depths: texture_depth_2d;
var normals: texture_2d<f32>;

// A mark climbs this part of its radius, so that it lies on slopes too.
const CLIMB = 0.5;

struct MarkFragment {
  @builtin(position) pixel: vec4f,
  @location(0) @interpolate(flat, either) mark: u32,
}

// A screen rectangle around the mark's box, or all of the screen if the box reaches behind the eye.
@vertex
fn vertexMain(@builtin(vertex_index) vertex: u32, @builtin(instance_index) index: u32) -> MarkFragment {
  let mark = marks[index];
  let lowest = mark.position - vec3f(mark.radius, mark.reach, mark.radius);
  let highest = mark.position + vec3f(1.0, CLIMB, 1.0) * mark.radius;
  var low = vec2f(1e30);
  var high = vec2f(-1e30);
  var cornersBehind = 0u;
  for (var corner = 0u; corner < 8u; corner++) {
    let isHigh = (vec3u(corner) & vec3u(1u, 2u, 4u)) != vec3u(0u);
    let clip = clipPosition(select(lowest, highest, isHigh) - eyePosition());
    cornersBehind += u32(clip.w < 1e-4);
    low = min(low, clip.xy / max(clip.w, 1e-4));
    high = max(high, clip.xy / max(clip.w, 1e-4));
  }
  var sides = array(vec2f(0, 0), vec2f(1, 0), vec2f(0, 1), vec2f(0, 1), vec2f(1, 0), vec2f(1, 1));
  var point = mix(clamp(low, vec2f(-1.0), vec2f(1.0)), clamp(high, vec2f(-1.0), vec2f(1.0)), sides[vertex]);
  if (cornersBehind > 0u) {
    point = (sides[vertex] * 2.0 - 1.0) * f32(cornersBehind < 8u);
  }
  return MarkFragment(vec4f(point, 0.0, 1.0), index);
}

struct MarkedPoint {
  // Level metres from the mark's centre.
  distance: f32,
  // In 0..1: less for what is steep, far below, or above the mark.
  weight: f32,
  pixelSize: f32,
}

fn markedPoint(fragment: MarkFragment) -> MarkedPoint {
  let mark = marks[fragment.mark];
  let depth = textureLoad(depths, vec2u(fragment.pixel.xy), 0);
  let offset = worldPosition(fragment.pixel.xy, max(depth, 1e-9)) - mark.position;
  let normal = unpackNormal(textureLoad(normals, vec2u(fragment.pixel.xy), 0));
  let distance = length(offset.xz);
  // The limit is a cone, which spares whatever stands at the centre.
  let isUnder = depth != SKY_DEPTH && offset.y < distance * CLIMB + 0.02;
  let nearness = saturate(1.0 + offset.y / max(mark.reach, 1e-6));
  let weight = f32(isUnder) * nearness * smoothstep(0.2, 0.6, normal.y);
  return MarkedPoint(distance, weight, pixelSizeAt(viewDistance(max(depth, 1e-9))));
}
