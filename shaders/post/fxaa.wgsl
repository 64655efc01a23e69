// Lottes's FXAA: find the edge through a pixel, walk to its two ends, and shift the sample across
// it by how near the step in it is.

var picture: texture_2d<f32>;
var bilinear: sampler;

const LEAST_CONTRAST = 0.03;
const LEAST_RELATIVE_CONTRAST = 0.125;
// How much detail thinner than a pixel is softened.
const SPECK_SOFTENING = 0.6;

fn lumaAt(uv: vec2f) -> f32 {
  return luminance(textureSampleLevel(picture, bilinear, uv, 0.0).rgb);
}

// Pixels to the edge's end along `step`, and how the luma there differs from the edge's own.
fn walk(start: vec2f, step: vec2f, edgeLuma: f32, tolerance: f32) -> vec2f {
  var distance = 0.0;
  var change = 0.0;
  for (var stride = 0; stride < 10 && abs(change) < tolerance; stride++) {
    distance += max(1.0, f32(stride - 3));
    change = lumaAt(start + step * distance) - edgeLuma;
  }
  return vec2f(distance, change);
}

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let texel = 1.0 / vec2f(textureDimensions(picture));
  let uv = point.uv;
  let centre = lumaAt(uv);
  // Left, right, up, down.
  let sides = vec4f(
    lumaAt(uv - vec2f(texel.x, 0.0)),
    lumaAt(uv + vec2f(texel.x, 0.0)),
    lumaAt(uv - vec2f(0.0, texel.y)),
    lumaAt(uv + vec2f(0.0, texel.y)),
  );
  let brightest = max(centre, max(max(sides.x, sides.y), max(sides.z, sides.w)));
  let contrast = brightest - min(centre, min(min(sides.x, sides.y), min(sides.z, sides.w)));
  if (contrast < max(LEAST_CONTRAST, brightest * LEAST_RELATIVE_CONTRAST)) {
    return textureSampleLevel(picture, bilinear, uv, 0.0);
  }

  // Upper left, upper right, lower left, lower right.
  let corners = vec4f(
    lumaAt(uv - texel),
    lumaAt(uv + vec2f(texel.x, -texel.y)),
    lumaAt(uv + vec2f(-texel.x, texel.y)),
    lumaAt(uv + texel),
  );
  let bendsDown = abs(vec3f(corners.xy + corners.zw, sides.z + sides.w) - 2.0 * vec3f(sides.xy, centre));
  let bendsAcross = abs(vec3f(corners.xz + corners.yw, sides.x + sides.y) - 2.0 * vec3f(sides.zw, centre));
  let isLevel = dot(bendsDown, vec3f(1.0, 1.0, 2.0)) >= dot(bendsAcross, vec3f(1.0, 1.0, 2.0));

  let pair = select(sides.xy, sides.zw, isLevel);
  let isFirstSteeper = abs(pair.x - centre) >= abs(pair.y - centre);
  let beyond = select(pair.y, pair.x, isFirstSteeper);
  let across = select(vec2f(texel.x, 0.0), vec2f(0.0, texel.y), isLevel) * select(1.0, -1.0, isFirstSteeper);
  let along = select(vec2f(0.0, texel.y), vec2f(texel.x, 0.0), isLevel);

  let edgeLuma = (centre + beyond) * 0.5;
  let tolerance = abs(beyond - centre) * 0.25;
  let back = walk(uv + across * 0.5, -along, edgeLuma, tolerance);
  let ahead = walk(uv + across * 0.5, along, edgeLuma, tolerance);
  let nearer = select(ahead, back, back.x < ahead.x);
  let isOnStep = (nearer.y < 0.0) != (centre < edgeLuma);
  let edgeShift = f32(isOnStep) * (0.5 - (nearer.x - 0.5) / max(back.x + ahead.x - 1.0, 1.0));

  let surround = dot(sides * 2.0 + corners, vec4f(1.0 / 12.0));
  let speck = smoothstep(0.0, 1.0, abs(surround - centre) / contrast);
  return textureSampleLevel(picture, bilinear, uv + across * max(edgeShift, speck * speck * SPECK_SOFTENING), 0.0);
}
