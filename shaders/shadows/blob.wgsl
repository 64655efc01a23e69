// Multiplied into the G-buffer's share of light.
@fragment
fn fragmentMain(fragment: MarkFragment) -> @location(0) vec4f {
  let mark = marks[fragment.mark];
  let point = markedPoint(fragment);
  let cover = 1.0 - smoothstep(0.25, 1.0, point.distance / max(mark.radius, 1e-6));
  return vec4f(1.0 - mark.amount * cover * point.weight);
}
