// Blends four textures, each laid on from three sides. A vertex has their weights in place of UVs,
// and how dry it is in its alpha.

// Metres. It divides a chunk's side, so places within a chunk do, however far out that lies.
const REPEAT = 2.0;
const BUMP_DEPTH = 0.09;
const WET_ROUGHNESS = 0.22;
const WET_DARKENING = 0.4;

// The colour that it gives, and the rise of its brightness to the next pixel.
struct Sample {
  color: vec3f,
  rise: vec2f,
}

fn planeOf(vector: vec3f, axis: u32) -> vec2f {
  return select(select(vector.xy, vector.zy, axis == 0u), vector.xz, axis == 1u) / REPEAT;
}

fn addMap(sum: Sample, map: texture_2d<f32>, mapSampler: sampler, place: MapPlace, weight: f32) -> Sample {
  if (weight < 0.004) {
    return Sample(sum.color + weight, sum.rise);
  }
  let color = samplePlace(map, mapSampler, place).rgb;
  return Sample(sum.color + color * weight, sum.rise + heightRise(map, mapSampler, place) * weight);
}

fn surface(base: Surface, point: MeshPoint) -> Surface {
  let maps = vec4f(point.uv, point.secondUv);
  let sides = triplanarWeights(point.meshNormal, 6.0);
  // What has no texture is white.
  var sum = Sample(vec3f(1.0 - dot(maps, vec4f(1.0))), vec2f(0.0));
  for (var axis = 0u; axis < 3u; axis++) {
    let place = MapPlace(
      planeOf(point.meshPosition, axis),
      planeOf(point.meshAcross, axis),
      planeOf(point.meshDown, axis),
    );
    sum = addMap(sum, firstMap, firstMapSampler, place, maps.x * sides[axis]);
    sum = addMap(sum, secondMap, secondMapSampler, place, maps.y * sides[axis]);
    sum = addMap(sum, thirdMap, thirdMapSampler, place, maps.z * sides[axis]);
    sum = addMap(sum, fourthMap, fourthMapSampler, place, maps.w * sides[axis]);
  }

  var ground = base;
  ground.wetness = select(0.0, 1.0 - base.alpha, base.alpha < 0.98);
  ground.alpha = 1.0;
  ground.albedo *= sum.color * (1.0 - WET_DARKENING * ground.wetness);
  ground.roughness = mix(base.roughness, WET_ROUGHNESS, ground.wetness);
  ground.slope += slopeOf(point, sum.rise * BUMP_DEPTH);
  return ground;
}
