// A blend of gaits by speed, a wave on one arm over it, and a lamp that flashes on each footstep.
import {
  AnimationEvent,
  defineAnimationGraph,
  definePlugin,
  GraphAnimator,
  Material,
  MeshRenderer,
  Model,
  Parent,
  Socket,
  setParameter,
  showSkeleton,
  showSkinning,
  sphereMesh,
  Transform,
} from "minamo";
import { addChoice, addSlider } from "./gallery/controls.ts";
import { setStage } from "./scenery/stage.ts";

const stepsOf = (seconds: number) =>
  [0.25, 0.75].map((share) => ({ name: "step", time: share * seconds }));

const graph = defineAnimationGraph({
  parameters: { speed: 0.5, waving: true },
  states: {
    move: {
      blend: "speed",
      points: [
        { clip: "Idle", at: 0, matched: false },
        { clip: "Walk", at: 0.5 },
        { clip: "Run", at: 1 },
      ],
    },
  },
  layers: [
    {
      mask: ["RightArm"],
      states: { free: null, wave: { clip: "Wave" } },
      transitions: [
        { to: "wave", when: { waving: true } },
        { to: "free", when: { waving: false }, fade: 0.4 },
      ],
    },
  ],
  events: { Walk: stepsOf(0.9), Run: stepsOf(0.6) },
});

export default definePlugin((app) => {
  const { world } = app;
  setStage(world, [0, 0.75, 0], 3.4);
  const keeper = world.spawn(Model({ src: "keeper.glb" }), GraphAnimator({ graph }));
  const lamp = world.spawn(
    Parent({ entity: keeper }),
    Socket({ joint: "LeftHand" }),
    Transform({ position: [0, -0.14, 0] }),
    MeshRenderer({
      mesh: sphereMesh({ radius: 0.06 }),
      material: new Material({ color: "#b8481c" }),
    }),
  );
  app.addSystem({
    name: "flashOnSteps",
    run() {
      const { glow } = world.store(MeshRenderer);
      glow[lamp] = world.read(AnimationEvent).length > 0 ? 3 : glow[lamp] * 0.85;
    },
  });

  addSlider("Speed", 0.5, (speed) => setParameter(world, keeper, "speed", speed));
  addChoice("Right arm", ["waves", "swings"], (choice) =>
    setParameter(world, keeper, "waving", choice === "waves"),
  );
  const views = {
    plain: () => () => {},
    skeleton: () => showSkeleton(world, keeper),
    joints: () => showSkinning(world, keeper),
    "chest weights": () => showSkinning(world, keeper, "Chest"),
  };
  let undo = views.plain();
  addChoice("View", ["plain", "skeleton", "joints", "chest weights"], (view) => {
    undo();
    undo = views[view]();
  });
});
