// Run with WASD, jump with Space, and click to kick a crate or a ball.
import {
  Biped,
  boxMesh,
  defineAction,
  definePlugin,
  defineScript,
  defineStick,
  type Entity,
  FollowCamera,
  hsl,
  Material,
  MeshRenderer,
  Model,
  OrbitCamera,
  pointerRay,
  quatFromEuler,
  setPosition,
  sphereMesh,
  stickOnGround,
  Transform,
  type Vec3,
  vec3,
} from "minamo";
import {
  applyImpulse,
  CharacterController,
  Collider,
  castRay,
  jump,
  physicsPlugin,
  RigidBody,
  showColliders,
} from "minamo/physics";
import { addChoice } from "./gallery/controls.ts";
import { setStage } from "./scenery/stage.ts";

const Move = defineStick("move");
const Jump = defineAction("jump", ["Space", "GamepadA"]);

const Player = defineScript(
  "Player",
  {},
  {
    fixedUpdate({ world, entity, input }) {
      world.set(entity, CharacterController, { move: stickOnGround(world, Move, 3) });
      if (input.wasPressed(Jump)) jump(world, entity);
      if (!input.wasPressed("MouseLeft")) return;
      const ray = pointerRay(world);
      const hit = castRay(world, ray);
      if (hit && world.has(hit.entity, RigidBody)) {
        applyImpulse(world, hit.entity, vec3.scale(ray.direction as Vec3, 30), hit.point);
      }
    },
  },
);

const Lift = defineScript(
  "Lift",
  {},
  {
    fixedUpdate({ world, entity }) {
      setPosition(world, entity, -4, 0.6 - 0.7 * Math.cos(world.time.elapsed), -1.5);
    },
  },
);

/** Glows while something is on it. */
const Pad = defineScript(
  "Pad",
  {},
  {
    triggerEnter: (self) => self.tween(MeshRenderer, { glow: 2 }, 0.1),
    triggerExit: (self) => self.tween(MeshRenderer, { glow: 0 }, 0.6),
  },
);

export default definePlugin(async (app) => {
  await app.use(physicsPlugin);
  const { world } = app;
  const camera = setStage(world, [0, 0, 0], 8);
  world.spawn(Collider({ size: [900, 1, 900], offset: [0, -0.5, 0] }));
  const target = world.spawn(
    Player(),
    CharacterController({ height: 1.4 }),
    Biped(),
    Model({ src: "keeper.glb" }),
    Transform({ position: [0, 0, 1] }),
  );
  world.remove(camera, OrbitCamera);
  world.add(camera, FollowCamera({ target, distance: 9, pitch: 0.4, offset: [0, 1, 0] }));

  const [cube, material] = [boxMesh(), new Material({ roughness: 0.6 })];
  const addBox = (position: Vec3, scale: Vec3, tint: string): Entity =>
    world.spawn(
      Transform({ position, scale }),
      MeshRenderer({ mesh: cube, material, tint }),
      Collider(),
    );
  for (let step = 0; step < 6; step++) {
    const height = 0.2 * (step + 1);
    addBox([-4, height / 2, 2.3 - step * 0.5], [2, height, 0.5], "#c9cdd4");
  }
  world.add(
    addBox([-4, 0, -1.5], [2, 0.2, 2], "#3d7fc4"),
    Lift(),
    RigidBody({ type: "kinematic" }),
  );
  world.add(addBox([2.5, 0.05, 2], [1.2, 0.1, 1.2], "#3aa66a"), Pad(), Collider({ trigger: true }));
  const ramp = addBox([4.5, 0.8, -2], [5, 0.2, 2.4], "#c9cdd4");
  world.set(ramp, Transform, { rotation: quatFromEuler([0, 0, 0.35], "xyz") });

  for (let row = 0; row < 4; row++) {
    for (let column = row; column < 4; column++) {
      const position: Vec3 = [(column - row / 2 - 1.5) * 0.66, 0.3 + row * 0.6, -3];
      world.add(addBox(position, [0.6, 0.6, 0.6], "#b9814a"), RigidBody({ mass: 5 }));
    }
  }
  const ball = sphereMesh({ radius: 0.3 });
  for (let index = 0; index < 6; index++) {
    world.spawn(
      Transform({ position: [5.5, 3 + index * 2, -2.6 + index * 0.25] }),
      MeshRenderer({ mesh: ball, material, tint: hsl(index / 6, 0.8, 0.55) }),
      RigidBody({ mass: 3, angularDamping: 1.5 }),
      Collider({ shape: "sphere", bounce: 0.6 }),
    );
  }
  addChoice("Colliders", ["hidden", "shown"], (choice) => showColliders(world, choice === "shown"));
});
