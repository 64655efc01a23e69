// Drop a .glb on the page, or a .gltf together with its buffers and images.
import {
  AmbientLight,
  Animator,
  AntiAliasing,
  Assets,
  Camera,
  DirectionalLight,
  definePlugin,
  frameBounds,
  getBounds,
  lookFrom,
  Model,
  NO_ENTITY,
  Parent,
  RenderSettings,
} from "minamo";
import { addChoice, addFileDrop, showStatus } from "./gallery/controls.ts";

export default definePlugin(async (app) => {
  const { world } = app;
  const assets = world.resource(Assets);
  const camera = world.spawn(Camera({ background: "#343a48" }), AntiAliasing());
  world.spawn(DirectionalLight(), lookFrom([-1, 1.4, 1.2]), Parent({ entity: camera }));
  world.spawn(AmbientLight({ intensity: 0.45 }));
  let shown = world.ref(NO_ENTITY);

  async function show(src: string): Promise<void> {
    // Loading first leaves the old model in place if the new one is broken.
    const { clips, warnings } = await assets.loadModel(src);
    const entity = world.spawn(Model({ src }), Animator());
    assets.release(src);
    world.destroy(shown.entity);
    shown = world.ref(entity);

    const bounds = getBounds(world, entity);
    if (bounds) world.add(camera, ...frameBounds(bounds));
    const names = clips.map((clip) => clip.name);
    addChoice("Clip", names, (clip) => world.set(entity, Animator, { clip }));
    showStatus([src, ...warnings].join("\n"));
  }

  let dropCount = 0;
  addFileDrop("Open or drop a model", async (files) => {
    // A folder for each drop, so that a file edited and dropped again is read again.
    const pathOf = (file: File): string => `drop-${dropCount}/${file.name}`;
    dropCount++;
    const paths = files.map(pathOf);
    for (const file of files) assets.provide(pathOf(file), file);
    try {
      await show(paths.find((path) => /\.(glb|gltf)$/i.test(path)) ?? paths[0]);
    } catch (error) {
      showStatus((error as Error).message);
    }
    for (const path of paths) assets.withdraw(path);
  });
  addChoice("View", ["lit", "albedo", "normal", "depth"], (view) => {
    world.resource(RenderSettings).set({ view });
  });

  await show("keeper.glb");
});
