import { PerspectiveCamera, Vector3 } from "three";
import { CAMERA, HEIGHT, WIDTH } from "../lights/scene.ts";
import { LEVEL, MARKER } from "./scene.ts";

/** Where the camera would see the marker if it were as far under the water as it is above. */
function mirroredPixel() {
  const lens = new PerspectiveCamera(CAMERA.degrees, WIDTH / HEIGHT, CAMERA.near, CAMERA.far);
  lens.position.fromArray(CAMERA.position);
  lens.lookAt(...CAMERA.target);
  lens.updateMatrixWorld();
  const [x, y, z] = MARKER.position;
  const clip = new Vector3(x, 2 * LEVEL - y, z).project(lens);
  return [((1 + clip.x) / 2) * WIDTH, ((1 - clip.y) / 2) * HEIGHT].map(Math.round);
}

export const REFLECTED_MARKER = {
  name: "the marker's reflection",
  pixel: mirroredPixel(),
  // The water reflects a twentieth at that angle, a level of 63, and ripples vary that.
  accepts: ([red, green]) => red > 30 && red < 110 && green < 25,
};
