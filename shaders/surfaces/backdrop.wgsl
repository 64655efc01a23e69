// What has been drawn behind a transparent surface.

var backdrop: texture_2d<f32>;
var backdropSampler: sampler;
var backdropDepths: texture_depth_2d;

// What shows at `goal`, blurred over `blur` metres, through the surface at `point`. Alpha falls
// to 0 as the goal leaves the picture.
fn backdropAt(point: MeshPoint, goal: vec3f, blur: f32) -> vec4f {
  let distance = -(view.viewFromWorld * vec4f(point.position, 1.0)).z;
  let wanted = pixelOf((view.viewFromWorld * vec4f(goal, 1.0)).xyz);
  var pixel = clamp(wanted, vec2f(0.5), view.size - 0.5);
  let outside = length(wanted - pixel) / view.size.y;
  // What stands in front of the surface is not seen through it.
  if (viewDistance(textureLoad(backdropDepths, vec2u(pixel), 0)) < distance * 0.98) {
    pixel = point.pixel;
  }
  let level = log2(max(blur / pixelSizeAt(distance), 1.0));
  let light = textureSampleLevel(backdrop, backdropSampler, pixel / vec2f(textureDimensions(backdrop)), level);
  // The fog before the surface is about to be added again.
  let fog = fogBefore(point.position);
  return vec4f(max(light.rgb - fog.rgb, vec3f(0.0)) / max(fog.a, 0.01), saturate(1.0 - outside * 8.0));
}
