// The surface of water (Kaplinski). With reflectance R and opacity d, its premultiplied colour is
// R · reflection + (1 − R) · d · its own, and its alpha is R + (1 − R) · d. What lies behind is read
// from a copy rather than blended, so that it can be bent.

var behind: texture_2d<f32>;
var depths: texture_depth_2d;

// How far off reflected things are taken to be, at most. It sets how far ripples displace them.
const REFLECTION_DISTANCE = 12.0;

struct Backdrop {
  color: vec3f,
  // Metres from the surface, along the ray.
  thickness: f32,
}

// Metres of the ray through `pixel` that lie between the plane and what is drawn there.
fn thicknessAt(pixel: vec2f, plane: vec4f) -> f32 {
  let depth = textureLoad(depths, vec2u(pixel), 0);
  if (depth == SKY_DEPTH) {
    return 1e9;
  }
  let position = worldPosition(floor(pixel) + 0.5, depth);
  return -heightAbove(plane, position) / max(dot(plane.xyz, towardsEye(position)), 1e-5);
}

// `plane` faces the eye, and `tilt` is how far the ripples lean its normal.
fn backdropOf(point: SurfacePoint, plane: vec4f, tilt: vec3f, thickness: f32) -> Backdrop {
  let bend = (view.viewFromWorld * vec4f(tilt, 0.0)).xy * vec2f(-1.0, 1.0);
  let metres = bend * min(thickness, 2.0) * 0.5 * waters.bodies[point.surface].refraction;
  let shift = metres / pixelSizeAt(viewDistance(point.pixel.z));
  var pixel = clamp(point.pixel.xy + shift, vec2f(0.5), view.size - 0.5);
  var bentThickness = thicknessAt(pixel, plane);
  // What stands in front of the water is not seen through it.
  if (bentThickness <= 0.0) {
    pixel = point.pixel.xy;
    bentThickness = thickness;
  }
  return Backdrop(textureLoad(behind, vec2u(pixel), 0).rgb, bentThickness);
}

// From below, the sky shows in a window overhead. Round it the surface mirrors the depths.
fn fromBelow(body: u32, cosine: f32, lean: f32, above: vec3f) -> vec3f {
  let squaredSine = WATER_INDEX * WATER_INDEX * (1.0 - cosine * cosine);
  let mirrored = fresnel(waters.bodies[body].reflectance, sqrt(saturate(1.0 - squaredSine)));
  return mix(above, deepWaterColor(body) * max(0.8 + 1.6 * cosine + 12.0 * lean, 0.3), mirrored);
}

@fragment
fn fragmentMain(fragment: SurfaceFragment) -> @location(0) vec4f {
  let point = surfacePoint(fragment);
  let body = point.surface;
  let place = onWater(body, point.position);
  let footprint = sqrt(length(dpdx(place)) * length(dpdy(place)));
  if (isClippedAway(point.position)) {
    discard;
  }
  let eye = towardsEye(point.position);
  let side = select(-1.0, 1.0, dot(waters.bodies[body].plane.xyz, eye) >= 0.0);
  let plane = waters.bodies[body].plane * side;
  let waves = wavesAt(body, place, footprint);
  let tilt = -(waters.bodies[body].axes * waves.slope).xyz * side;
  let normal = normalize(plane.xyz + tilt);

  let thickness = max(thicknessAt(point.pixel.xy, plane), 0.0);
  let backdrop = backdropOf(point, plane, tilt, thickness);
  if (side < 0.0) {
    return vec4f(fromBelow(body, dot(normal, eye), dot(tilt, eye), backdrop.color), 1.0);
  }

  // A ripple that leans away at a graze would send the ray into the water, so it is turned back up.
  var direction = reflect(-eye, normal);
  direction -= plane.xyz * (2.0 * min(dot(direction, plane.xyz), 0.0));
  // Near the shore, what is reflected is near too.
  let depth = thickness * dot(plane.xyz, eye);
  let viewHeight = pixelSizeAt(distance(eyePosition(), point.position)) * view.size.y;
  let reach = min(viewHeight * 0.5, REFLECTION_DISTANCE);
  let reflection = reflectionAt(point, direction, reach * saturate(depth * 2.0 + 0.05));

  let headOn = waters.bodies[body].reflectance;
  let mirrored = fresnel(headOn, dot(normal, eye));
  let hidden = (1.0 - mirrored) * waterOpacity(body, backdrop.thickness);
  var surface: Surface;
  surface.normal = normal;
  surface.albedo = waters.bodies[body].color * hidden;
  // Ripples too fine to draw still spread the glints.
  surface.roughness = pow(pow(waters.bodies[body].roughness, 4.0) + waves.lostDetail + 1e-9, 0.25);
  var reflector = reflectorOf(surface, eye);
  reflector.specular = vec3f(headOn);

  var color = mirrored * reflection + surface.albedo * ambientDiffuse(plane.xyz);
  color += directLight(point.position, reflector, point.pixel.xy);
  let alpha = mirrored + hidden;
  let fog = fogBefore(point.position);
  let shore = smoothstep(0.0, 1.0, depth / max(waters.bodies[body].shoreDepth, 1e-6));
  let own = min(color * fog.a + fog.rgb * alpha, vec3f(BRIGHTEST));
  return vec4f(own * shore + backdrop.color * (1.0 - alpha * shore), 1.0);
}
