@fragment
fn fragmentMain(fragment: MarkFragment) -> @location(0) vec4f {
  let mark = marks[fragment.mark];
  let point = markedPoint(fragment);
  let inside = min(mark.radius - point.distance, point.distance - mark.radius + mark.amount);
  return vec4f(mark.color, 1.0) * saturate(inside / point.pixelSize + 0.5) * point.weight;
}
