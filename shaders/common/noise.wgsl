// Three numbers from 0 to 1. The mixing is the pcg3d of Jarzynski and Olano.
fn randomOf(seed: vec3u) -> vec3f {
  var bits = seed * 1664525u + 1013904223u;
  for (var turn = 0; turn < 2; turn++) {
    bits.x += bits.y * bits.z;
    bits.y += bits.z * bits.x;
    bits.z += bits.x * bits.y;
    bits ^= bits >> vec3u(16u);
  }
  return vec3f(bits >> vec3u(8u)) / 16777216.0;
}

// Smooth, from about −1 to 1, with a feature in each unit cube. Its gradient is in yzw.
fn noiseWithGradient(position: vec3f) -> vec4f {
  let cell = floor(position);
  let within = position - cell;
  let eased = within * within * within * (within * (within * 6.0 - 15.0) + 10.0);
  let easing = 30.0 * within * within * (within - 1.0) * (within - 1.0);
  var sum = vec4f(0.0);
  for (var index = 0u; index < 8u; index++) {
    let corner = vec3f(vec3u(index, index >> 1u, index >> 2u) & vec3u(1u));
    let slope = randomOf(bitcast<vec3u>(vec3i(cell + corner))) * 2.0 - 1.0;
    let value = dot(slope, within - corner);
    let shares = mix(1.0 - eased, eased, corner);
    let share = shares.x * shares.y * shares.z;
    let shareGradient = (corner * 2.0 - 1.0) * easing * shares.yzx * shares.zxy;
    sum += vec4f(value * share, slope * share + shareGradient * value);
  }
  return sum * 1.5;
}

fn noise(position: vec3f) -> f32 {
  return noiseWithGradient(position).x;
}
