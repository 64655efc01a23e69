// The noise's own gradient is cheaper than a `height` function, which is read four times.
fn surface(base: Surface, point: MeshPoint) -> Surface {
  let footprint = max(length(point.meshAcross), length(point.meshDown));
  var size = parameters.size;
  var depth = parameters.depth;
  var gradient = vec3f(0.0);
  for (var octave = 0u; octave < parameters.octaves; octave++) {
    // Detail finer than a pixel would only sparkle.
    let shown = saturate(size / (2.0 * footprint) - 1.0);
    let place = point.meshPosition / size + f32(octave) * 17.3;
    gradient += noiseWithGradient(place).yzw * (shown * depth / size);
    size *= 0.47;
    depth *= 0.4;
  }
  var bumped = base;
  bumped.slope += slopeOf(point, gradient * mat2x3f(point.meshAcross, point.meshDown));
  return bumped;
}
