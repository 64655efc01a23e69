fn vertex(base: MeshVertex) -> MeshVertex {
  let uv = transformUv(parameters.heightMap, vec4f(base.uv, base.secondUv), 1.0);
  let level = textureSampleLevel(heightMap, heightMapSampler, uv, 0.0).r;
  var moved = base;
  moved.offset += base.normal * (level - parameters.midLevel) * parameters.depth;
  return moved;
}

// The vertices keep their old normals, which the same gradient as a bump's then tilts.
fn surface(base: Surface, point: MeshPoint) -> Surface {
  let rise = heightRise(heightMap, heightMapSampler, placeOn(parameters.heightMap, point));
  var bumped = base;
  bumped.slope += slopeOf(point, rise * parameters.depth);
  return bumped;
}
