// The source's bones in red, over the target's in blue. Drop a motion, a humanoid, or both.
import {
  Animator,
  Assets,
  addClip,
  definePlugin,
  type Entity,
  getChildren,
  getJointPosition,
  Hidden,
  Model,
  OrbitCamera,
  Retargeter,
  retargetClip,
  showSkeleton,
  Transform,
} from "minamo";
import { addFileDrop, showStatus } from "./gallery/controls.ts";
import { setStage } from "./scenery/stage.ts";

export default definePlugin(async (app) => {
  const { world } = app;
  const assets = world.resource(Assets);
  const camera = setStage(world, [0, 0.8, 0], 5, 0.5, 0.12);
  let files = { motion: "stride.bvh", body: "keeper.glb" };
  let shown: Entity[] = [];
  let hips = "";

  async function show(next: typeof files): Promise<void> {
    const [source, target] = await Promise.all([
      assets.loadModel(next.motion),
      assets.loadModel(next.body),
    ]);
    if (source.clips.length === 0) throw new Error(`${next.motion} has no clip.`);
    const { clip, report } = retargetClip(
      { skeleton: source.skeleton, clip: source.clips[0] },
      target.skeleton,
    );
    addClip(target, { ...clip, name: "Retargeted" });

    // Whatever its units, the target is shown with legs of one length.
    const retargeter = new Retargeter(source.skeleton, target.skeleton);
    const size = 0.7 / retargeter.target.legLength;
    const sized = (scale: number): [number, number, number] => [scale, scale, scale];
    for (const entity of shown) world.destroy(entity);
    const body = (x: number): Entity =>
      world.spawn(
        Model({ src: next.body }),
        Animator({ clip: "Retargeted" }),
        Transform({ position: [x, 0, 0], scale: sized(size) }),
      );
    const placed = Transform({ rotation: retargeter.align, scale: sized(size * report.scale) });
    shown = [body(0), world.spawn(Model({ src: next.motion }), Animator(), placed), body(-1.3)];
    for (const skin of getChildren(world, shown[0])) world.add(skin, Hidden());
    showSkeleton(world, shown[0], "#2f6bff");
    showSkeleton(world, shown[1], "#ff3b30");
    files = next;
    hips = report.map.target.hips ?? "";
    const error = ((report.meanDirectionError * 180) / Math.PI).toFixed(1);
    showStatus(`${report.frames} frames. Limbs are off by ${error}° on average.`);
  }

  let dropCount = 0;
  addFileDrop("Drop a .bvh motion or a .glb humanoid", async (dropped) => {
    const folder = `drop-${dropCount++}`;
    const next = { ...files };
    for (const file of dropped) {
      const path = `${folder}/${file.name}`;
      assets.provide(path, file);
      if (/\.bvh$/i.test(path)) next.motion = path;
      if (/\.(glb|gltf)$/i.test(path)) next.body = path;
    }
    await show(next).catch((error: Error) => showStatus(error.message));
  });

  await show(files);
  app.addSystem({
    name: "followHips",
    run() {
      const [x, , z] = getJointPosition(world, shown[0], hips);
      const { target } = world.store(OrbitCamera);
      target[camera * 3] += (x - 0.6 - target[camera * 3]) * 0.05;
      target[camera * 3 + 2] += (z - target[camera * 3 + 2]) * 0.05;
    },
  });
});
