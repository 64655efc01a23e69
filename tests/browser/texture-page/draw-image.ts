import {
  Assets,
  Camera,
  lookFrom,
  Material,
  MeshRenderer,
  planeMesh,
  Renderer,
  Transform,
} from "minamo";

/** Draws an image file over a square picture on black, and gives its size and the picture's bytes. */
export async function drawImage(app, { name, bytes, side, alphaMode }) {
  const { world } = app;
  const assets = world.resource(Assets);
  assets.provide(name, new Blob([new Uint8Array(bytes)]));
  const colorMap = await assets.loadTexture(name, { filter: "nearest" });
  const material = new Material({ unlit: true, alphaMode, colorMap });
  const entities = [
    world.spawn(
      MeshRenderer({ mesh: planeMesh(), material }),
      Transform({ rotation: [Math.SQRT1_2, 0, 0, Math.SQRT1_2] }),
    ),
    world.spawn(
      Camera({ projection: "orthographic", height: 1, toneMapping: "none", background: "#000000" }),
      lookFrom([0, 0, 2], [0, 0, 0]),
    ),
  ];
  app.update(0);
  const { data } = await world.resource(Renderer).capture({ width: side, height: side });
  for (const entity of entities) world.destroy(entity);
  const { width, height } = colorMap.image;
  return { size: [width, height], data: [...data], errors: world.log.errors };
}
