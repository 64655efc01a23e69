import { boxMesh, Material, MeshRenderer, RenderSettings, Transform, Water } from "minamo";
import { drawToCanvas } from "../../minamo-canvas.ts";
import { litTerrain } from "../lights/minamo.ts";
import { COLOR, LEVEL, MARKER, RESOLUTION, SIDE } from "./scene.ts";

export default function setUp({ hasCaustics, isDry, without }) {
  const app = litTerrain({ without });
  const { world } = app;
  const { position, side, color } = MARKER;
  world.spawn(
    MeshRenderer({ mesh: boxMesh(), material: new Material({ color, unlit: true }) }),
    Transform({ position, scale: [side, side, side] }),
  );
  if (isDry) return drawToCanvas(app);

  if (without === "reflections") world.resource(RenderSettings).set({ reflectionBudget: 0 });
  // The peers' water is opaque, and has neither caustics nor thrown light.
  const extras = hasCaustics ? {} : { caustics: 0, thrownLight: 0 };
  world.spawn(
    Water({ color: COLOR, minOpacity: 1, shoreDepth: 0, resolution: RESOLUTION, ...extras }),
    Transform({ position: [0, LEVEL, 0], scale: [SIDE, 1, SIDE] }),
  );
  return drawToCanvas(app);
}
