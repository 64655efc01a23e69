fn surface(base: Surface, point: MeshPoint) -> Surface {
  var skin = base;
  skin.skinRadius = parameters.radius;
  skin.metallic = 0.0;
  return skin;
}
