// Metres a second at which the wind bends a plant half as far as it can go.
const STIFF_BREEZE = 4.0;

fn vertex(base: MeshVertex) -> MeshVertex {
  let speed = length(view.wind);
  let force = speed / (speed + STIFF_BREEZE);
  let way = view.wind / max(speed, 1e-6);
  // Gusts travel downwind from plant to plant.
  let phase = dot(base.origin.xz, way) * 0.45 + sin(dot(base.origin.xz, way.yx * vec2f(1.0, -1.0)) * 0.6);
  let gust = 0.55 + 0.3 * sin(view.time * 1.4 - phase) + 0.15 * sin(view.time * 3.1 - phase * 2.3);
  let rise = saturate((base.position.y - base.origin.y) / parameters.height);
  let bend = parameters.sway * force * gust * rise * rise;
  let quiver = sin(view.time * vec3f(7.3, 8.9, 6.1) + dot(base.position, vec3f(3.1, 2.3, 2.7)));

  var moved = base;
  // It dips as it leans, so that it keeps its length.
  let dip = min(bend * bend / (2.0 * parameters.height), bend * 0.5);
  moved.offset += vec3f(way.x * bend, -dip, way.y * bend) + quiver * (parameters.flutter * force * rise);
  return moved;
}

fn surface(base: Surface, point: MeshPoint) -> Surface {
  var leaf = base;
  leaf.translucency = parameters.translucency;
  return leaf;
}
