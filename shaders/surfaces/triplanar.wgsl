// Onto the plane that faces along `axis`, upright and unmirrored as seen from `side`.
fn flatten(vector: vec3f, axis: u32, side: f32) -> vec2f {
  let onSide = select(vec2f(vector.x * side, -vector.y), vec2f(-vector.z * side, -vector.y), axis == 0u);
  return select(onSide, vec2f(vector.x * side, vector.z), axis == 1u) / parameters.size;
}

fn placeFor(rows: mat2x4f, plane: MapPlace) -> MapPlace {
  return MapPlace(
    vec4f(plane.uv, 1.0, 0.0) * rows,
    vec4f(plane.across, 0.0, 0.0) * rows,
    vec4f(plane.down, 0.0, 0.0) * rows,
  );
}

fn colorOn(plane: MapPlace, isTop: bool) -> vec3f {
#if topColorMap
  if (isTop) {
    return samplePlace(topColorMap, topColorMapSampler, placeFor(parameters.topColorMap, plane)).rgb;
  }
#endif
#if colorMap
  return samplePlace(colorMap, colorMapSampler, placeFor(parameters.colorMap, plane)).rgb;
#else
  return vec3f(1.0);
#endif
}

fn riseOn(plane: MapPlace, isTop: bool) -> vec2f {
#if topHeightMap
  if (isTop) {
    return heightRise(topHeightMap, topHeightMapSampler, placeFor(parameters.topHeightMap, plane));
  }
#endif
  var rise = vec2f(0.0);
#if heightMap
  rise += heightRise(heightMap, heightMapSampler, placeFor(parameters.heightMap, plane));
#endif
#if derivativeMap
  rise += derivativeRise(derivativeMap, derivativeMapSampler, placeFor(parameters.derivativeMap, plane));
#endif
  return rise;
}

// The weights are held constant in the gradient, or the blend itself would show as a bump.
fn surface(base: Surface, point: MeshPoint) -> Surface {
#if followsMesh
  let frame = mat4x3f(point.meshPosition, point.meshAcross, point.meshDown, point.meshNormal);
#else
  let frame = mat4x3f(point.position, point.across, point.down, point.normal);
#endif
  let normal = frame[3];
  let weights = triplanarWeights(normal, parameters.sharpness);
  var color = vec3f(0.0);
  var rise = vec2f(0.0);
  var total = 0.0;
  for (var axis = 0u; axis < 3u; axis++) {
    let weight = weights[axis] - 0.002;
    if (weight <= 0.0) {
      continue;
    }
    let side = sign(normal[axis]);
    let plane = MapPlace(flatten(frame[0], axis, side), flatten(frame[1], axis, side), flatten(frame[2], axis, side));
    let isTop = axis == 1u && side > 0.0;
    color += colorOn(plane, isTop) * weight;
    rise += riseOn(plane, isTop) * weight;
    total += weight;
  }
  var textured = base;
  textured.albedo *= color / total;
  textured.slope += slopeOf(point, rise * parameters.depth / total);
  return textured;
}
