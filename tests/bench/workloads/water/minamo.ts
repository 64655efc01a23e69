import { Transform, Water } from "minamo";
import { drawToCanvas } from "../../minamo-canvas.ts";
import { litTerrain } from "../lights/minamo.ts";
import { COLOR, LEVEL, RESOLUTION, SIDE } from "./scene.ts";

export default function setUp({ hasCaustics }) {
  const app = litTerrain();
  // three.js's water is opaque, and has neither caustics nor thrown light.
  const extras = hasCaustics ? {} : { caustics: 0, thrownLight: 0 };
  app.world.spawn(
    Water({ color: COLOR, minOpacity: 1, shoreDepth: 0, resolution: RESOLUTION, ...extras }),
    Transform({ position: [0, LEVEL, 0], scale: [SIDE, 1, SIDE] }),
  );
  return drawToCanvas(app);
}
