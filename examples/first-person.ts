// Click to look round, and walk with WASD. C ducks under the blue roof, Space jumps, and in the pool you
// swim where you look. The red bumpers throw you back.
import {
  AntiAliasing,
  Biped,
  Camera,
  cylinderMesh,
  defineAction,
  definePlugin,
  defineScript,
  defineStick,
  entityRef,
  FirstPersonCamera,
  getWorldPosition,
  Hud,
  Material,
  MeshRenderer,
  Model,
  stickOnGround,
  Transform,
  vec3,
} from "minamo";
import {
  Buoyancy,
  CharacterController,
  Collider,
  jump,
  knockBack,
  physicsPlugin,
  RigidBody,
  Swimmer,
} from "minamo/physics";
import { addBlock, buildPool } from "./scenery/pool.ts";

const Move = defineStick("move");
const Jump = defineAction("jump", ["Space", "GamepadA", "TouchA"]);
const Crouch = defineAction("crouch", ["KeyC", "GamepadB", "TouchB"]);
const SPEED = 4;

const Player = defineScript(
  "Player",
  { eyes: entityRef() },
  {
    fixedUpdate({ world, entity, input, eyes }) {
      const [x, , z] = stickOnGround(world, Move, SPEED);
      const { pitch } = world.get(eyes, FirstPersonCamera);
      // A glance down should not dive. Y counts only in the water.
      const dive = Math.abs(pitch) > 0.3 ? input.stick(Move)[1] * Math.sin(pitch) : 0;
      const y = (input.axis(Crouch, Jump) - dive) * SPEED;
      world.set(entity, CharacterController, { move: [x, y, z], crouch: input.isDown(Crouch) });
      if (input.wasPressed(Jump)) jump(world, entity);
    },
  },
);

const Bumper = defineScript(
  "Bumper",
  {},
  {
    collisionEnter(self, other) {
      const { world, entity } = self;
      if (!world.has(other, CharacterController)) return;
      const [x, , z] = vec3.subtract(
        getWorldPosition(world, other),
        getWorldPosition(world, entity),
      );
      const scale = 9 / Math.hypot(x, z);
      knockBack(world, other, [x * scale, 6, z * scale], 0.6);
      world.set(entity, MeshRenderer, { glow: 2 });
      self.tween(MeshRenderer, { glow: 0 }, 0.5);
    },
  },
);

export default definePlugin(async (app) => {
  await app.use(physicsPlugin);
  const { world } = app;
  buildPool(world, 9, 8);
  world.resource(Hud).touchControls({ TouchA: "Jump", TouchB: "Duck" });

  const target = world.spawn(
    CharacterController(),
    Swimmer(),
    Model({ src: "keeper.glb" }),
    Biped(),
    Transform({ position: [0, 0, 11.5] }),
  );
  const eyes = world.spawn(
    Camera({ fov: 1.15 }),
    AntiAliasing(),
    FirstPersonCamera({ target, pitch: 0.12 }),
  );
  world.add(target, Player({ eyes }));

  addBlock(world, [-2.6, 1.3, 6.5], [2.4, 0.2, 2.4], "#3d7fc4");
  for (const x of [-3.7, -1.5]) addBlock(world, [x, 0.6, 6.5], [0.2, 1.2, 2.4], "#3d7fc4");
  for (let step = 1; step <= 8; step++) {
    addBlock(world, [5.6, step * 0.125, 3.5 - step * 0.5], [1.6, step * 0.25, 0.5], "#eef0f2");
  }
  addBlock(world, [4.4, 1.925, -1.35], [4, 0.15, 1.2], "#f0b429");
  const raft = addBlock(world, [-1.5, 0, -0.5], [2.6, 0.4, 2.6], "#9a6a3c");
  world.add(raft, RigidBody({ mass: 400 }), Buoyancy());

  const [mesh, material] = [cylinderMesh({ radius: 0.5, height: 1.1 }), new Material()];
  for (const [x, z] of [
    [2.6, 7],
    [-6.5, 0],
  ]) {
    world.spawn(
      Transform({ position: [x, 0.55, z] }),
      MeshRenderer({ mesh, material, tint: "#e0402f" }),
      Collider({ shape: "cylinder" }),
      Bumper(),
    );
  }
});
