struct GBufferTexel {
  @location(0) emission: vec4f,
  @location(1) albedo: vec4f,
  @location(2) normal: vec4f,
  @location(3) material: vec4f,
}

@fragment
fn fragmentMain(fragment: Fragment, @builtin(front_facing) isFrontFace: bool) -> GBufferTexel {
  let surface = describeSurface(fragment, pointOf(fragment, isFrontFace));
  return GBufferTexel(
    vec4f(surface.emission, 1.0),
    vec4f(surface.albedo, surface.occlusion),
    packNormal(surface.normal),
    vec4f(surface.roughness, surface.metallic, packFinish(surface), 1.0),
  );
}
