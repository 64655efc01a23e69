fn metresOf(map: texture_2d<f32>, rows: mat2x4f, point: MeshPoint) -> f32 {
  let depth = select(texelSize(map, rows, point), parameters.depth, parameters.depth > 0.0);
  return depth * parameters.strength;
}

fn surface(base: Surface, point: MeshPoint) -> Surface {
  var rise = vec2f(0.0);
#if heightMap
  rise += heightRise(heightMap, heightMapSampler, placeOn(parameters.heightMap, point))
    * metresOf(heightMap, parameters.heightMap, point);
#endif
#if derivativeMap
  rise += derivativeRise(derivativeMap, derivativeMapSampler, placeOn(parameters.derivativeMap, point))
    * metresOf(derivativeMap, parameters.derivativeMap, point);
#endif
  var bumped = base;
  bumped.slope += slopeOf(point, rise);
  return bumped;
}
