// Click a robot to make it reel, and twice in a row to knock it down. It gets up once it lies still.
import {
  Animator,
  Assets,
  definePlugin,
  defineScript,
  defineSystem,
  type Entity,
  getWorldPosition,
  Input,
  Model,
  pointerRay,
  Transform,
  teleport,
  type Vec3,
  vec3,
  vec3f,
  type World,
  wait,
} from "minamo";
import { Collider, castRay, hitRagdoll, physicsPlugin, Ragdoll, RagdollPart } from "minamo/physics";
import { addButton } from "./gallery/controls.ts";
import { addBox, addGround } from "./scenery/props.ts";
import { setStage } from "./scenery/stage.ts";

const TOP = 1.8;

const Stunt = defineScript(
  "Stunt",
  { home: vec3f() },
  {
    *run(self) {
      while (true) {
        yield* wait(0.5);
        if (!self.get(Ragdoll).resting) continue;
        yield* wait(1);
        self.set(Ragdoll, { limp: false });
      }
    },
  },
);

function knockDown(world: World, robot: Entity, impulse: Vec3, point: Vec3): void {
  world.set(robot, Ragdoll, { limp: true });
  hitRagdoll(world, robot, impulse, point);
}

const strikeOnClick = defineSystem({
  name: "strikeOnClick",
  run(world) {
    if (!world.resource(Input).wasPressed("MouseLeft")) return;
    const ray = pointerRay(world);
    const hit = castRay(world, ray);
    if (!hit) return;
    const isPart = world.has(hit.entity, RagdollPart);
    const robot = isPart ? world.get(hit.entity, RagdollPart).ragdoll : hit.entity;
    if (!world.has(robot, Ragdoll)) return;
    const push = (strength: number): Vec3 => vec3.scale(ray.direction as Vec3, strength) as Vec3;
    if (world.get(robot, Ragdoll).weight > 0) knockDown(world, robot, push(220), hit.point);
    else hitRagdoll(world, robot, push(70), hit.point);
  },
});

export default definePlugin(async (app) => {
  await app.use(physicsPlugin);
  const { world } = app;
  app.addSystem(strikeOnClick);
  setStage(world, [0, 1.2, 1], 8.5, 0.75, 0.25);
  addGround(world);
  for (let step = 0; step < 9; step++) {
    const [height, depth] = [TOP - step * 0.2, step === 0 ? 2 : 0.32];
    addBox(world, [0, height / 2, step * 0.32 - depth / 2], [6, height, depth]);
  }
  // Once the file is in the cache, a model has its skeleton as soon as it is spawned.
  await world.resource(Assets).loadModel("keeper.glb");
  const robots = [-2, -0.7, 0.7, 2].map((x) => {
    const home: Vec3 = [x, TOP, -0.2];
    return world.spawn(
      Transform({ position: home }),
      Model({ src: "keeper.glb" }),
      Animator({ clip: x > 1 ? "Wave" : "Idle" }),
      // The capsule is what a click meets while it stands. It gives way to the ragdoll's own.
      Collider({ shape: "capsule", radius: 0.3, height: 1.5, offset: [0, 0.75, 0] }),
      Ragdoll({ limp: false, blendTime: 0.7 }),
      Stunt({ home }),
    );
  });

  const push = (robot: Entity): void => {
    const impulse: Vec3 = [world.random.range(-30, 30), 0, world.random.range(120, 220)];
    knockDown(world, robot, impulse, vec3.add(getWorldPosition(world, robot), [0, 1, 0]) as Vec3);
  };
  for (const robot of robots.slice(0, 3)) push(robot);
  addButton("Push them down", () => {
    for (const robot of robots) {
      world.remove(robot, Ragdoll);
      teleport(world, robot, ...world.get(robot, Stunt).home);
      world.set(robot, Transform, { rotation: [0, 0, 0, 1] });
      world.add(robot, Ragdoll({ blendTime: 0.7 }));
      push(robot);
    }
  });
});
