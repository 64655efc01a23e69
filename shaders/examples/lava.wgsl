// A crust of rock, split by cracks that glow and creep.

// 0 in the middle of a crack, and 1 on the crust.
fn crust(position: vec3f) -> f32 {
  let drift = vec3f(0.0, view.time * 0.05, 0.0);
  let field = noise(position * 3.0 + drift) + 0.35 * noise(position * 8.0);
  return smoothstep(0.0, parameters.crackWidth, abs(field));
}

fn height(position: vec3f) -> f32 {
  return crust(position) * 0.015;
}

fn surface(base: Surface, point: MeshPoint) -> Surface {
  let molten = 1.0 - crust(point.meshPosition);
  var lava = base;
  lava.albedo *= 1.0 - molten;
  lava.emission = parameters.glow * parameters.heat * molten * molten * molten;
  return lava;
}
