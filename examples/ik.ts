// One keeper watches and reaches for a ball. Another walks a round over steps and a slope.
import {
  Animator,
  Biped,
  boxMesh,
  definePlugin,
  Ground,
  getWorldPosition,
  LookAtIk,
  Material,
  MeshRenderer,
  Model,
  quat,
  sphereMesh,
  Transform,
  TwoBoneIk,
} from "minamo";
import { addSlider } from "./gallery/controls.ts";
import { setStage } from "./scenery/stage.ts";

const RISE = 0.1;
const TREAD = 0.4;
const STEPS = 4;
const SLOPE = 0.3;
/** The platform's near and far edges. Steps lead up to it from +X, and a ramp down towards −X. */
const [NEAR, FAR] = [-0.8, -2.8];
const TOP = RISE * STEPS;

export default definePlugin((app) => {
  const { world } = app;
  setStage(world, [0, 0.6, -0.6], 6, 0.3);
  const stone = MeshRenderer({ mesh: boxMesh(), material: new Material({ color: "#b9a68c" }) });
  const [middle, width] = [(NEAR + FAR) / 2, NEAR - FAR];
  for (let step = 0; step < STEPS; step++) {
    const height = TOP - step * RISE;
    world.spawn(
      stone,
      Transform({
        position: [(step + 0.5) * TREAD, height / 2, middle],
        scale: [TREAD, height, width],
      }),
    );
  }
  const tilt = Math.atan(SLOPE);
  const rampNormal = [-Math.sin(tilt), Math.cos(tilt), 0];
  world.spawn(
    stone,
    Transform({
      position: [-TOP / SLOPE / 2 - rampNormal[0] * 0.2, TOP / 2 - rampNormal[1] * 0.2, middle],
      rotation: quat.fromAxisAngle([0, 0, 1], tilt),
      scale: [TOP / Math.sin(tilt), 0.4, width - 0.002],
    }),
  );
  world.resource(Ground).query = ([x, , z]) => {
    if (z > NEAR || z < FAR || x < -TOP / SLOPE) return { height: 0 };
    if (x < 0) return { height: TOP + x * SLOPE, normal: rampNormal };
    return { height: Math.max(0, TOP - Math.floor(x / TREAD) * RISE) };
  };

  const walker = world.spawn(
    Model({ src: "keeper.glb" }),
    Biped(),
    Transform({ position: [2.1, 0, middle] }),
  );
  let speed = 0.8;
  addSlider("Walking speed", speed / 3, (share) => {
    speed = share * 3;
  });

  const rig = world.spawn(
    Model({ src: "keeper.glb" }),
    Animator({ clip: "Idle" }),
    Transform({ position: [-0.9, 0, 0.9] }),
  );
  const ball = world.spawn(
    MeshRenderer({
      mesh: sphereMesh({ radius: 0.09 }),
      material: new Material({ color: "#e8483c" }),
    }),
    TwoBoneIk({ rig, joint: "LeftHand", pole: world.spawn(Transform({ position: [0.5, 0, -1] })) }),
    LookAtIk({ rig, joint: "Head", chainLength: 1, maxAngle: 0.7 }),
  );

  let way = -1;
  app.addSystem({
    name: "wander",
    run() {
      const [x, , z] = getWorldPosition(world, walker);
      if (Math.abs(x) > 2.4) way = -Math.sign(x);
      world.set(walker, Biped, { velocity: [way * speed, 0, (middle - z) * speed] });
      const angle = world.time.elapsed * 1.5;
      world.set(ball, Transform, {
        position: [-0.65 + 0.18 * Math.cos(angle), 0.95 + 0.18 * Math.sin(angle), 1.22],
      });
    },
  });
});
