// Parallax occlusion without tangents (Mikkelsen). White is the mesh's own surface.

const BISECTIONS = 6;
// The most depths that a grazing ray may travel sideways.
const FARTHEST = 12.0;

// Whether the ray is under the height field once it has gone `sunk` of the way to the bottom.
fn isInside(place: MapPlace, travel: vec2f, sunk: f32) -> bool {
  let moved = MapPlace(place.uv + travel * sunk, place.across, place.down);
  return samplePlace(heightMap, heightMapSampler, moved).r >= 1.0 - sunk;
}

fn coordinates(point: MeshPoint) -> vec2f {
  let eye = towardsEye(point.position);
  let steepness = max(abs(dot(point.normal, eye)), 1.0 / FARTHEST);
  let pixels = -eye * pixelGradients(point) * (parameters.depth / steepness);
  let place = placeOn(parameters.heightMap, point);
  let travel = place.across * pixels.x + place.down * pixels.y;

  // About a step for each pixel that the ray crosses.
  let stride = 1.0 / clamp(ceil(length(pixels)), 2.0, f32(parameters.steps));
  var inside = 0.0;
  while (inside < 1.0 && !isInside(place, travel, inside)) {
    inside += stride;
  }
  var outside = max(inside - stride, 0.0);
  for (var bisection = 0; bisection < BISECTIONS; bisection++) {
    let middle = (inside + outside) * 0.5;
    if (isInside(place, travel, middle)) {
      inside = middle;
    } else {
      outside = middle;
    }
  }
  return point.uv + (point.uvsAcross.xy * pixels.x + point.uvsDown.xy * pixels.y) * inside;
}

fn surface(base: Surface, point: MeshPoint) -> Surface {
  let place = placeOn(parameters.heightMap, point);
  var bumped = base;
  bumped.slope += slopeOf(point, heightRise(heightMap, heightMapSampler, place) * parameters.depth);
  bumped.occlusion *= mix(0.5, 1.0, samplePlace(heightMap, heightMapSampler, place).r);
  return bumped;
}
