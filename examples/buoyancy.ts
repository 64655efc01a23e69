// Each thing floats as deep as its density says. Click one to push it under.
import {
  AntiAliasing,
  bool,
  Camera,
  capsuleMesh,
  defineComponent,
  definePlugin,
  defineSystem,
  getWorldPosition,
  hsl,
  Input,
  Material,
  MeshRenderer,
  OrbitCamera,
  pointerRay,
  quatFromEuler,
  sphereMesh,
  splash,
  Transform,
  type Vec3,
} from "minamo";
import {
  applyImpulse,
  Buoyancy,
  Collider,
  castRay,
  physicsPlugin,
  RigidBody,
} from "minamo/physics";
import { addButton } from "./gallery/controls.ts";
import { addBlock, buildPool } from "./scenery/pool.ts";

const Splashes = defineComponent("Splashes", { isWet: bool(false) });

const splashOnEntry = defineSystem({
  name: "splashOnEntry",
  query: [Buoyancy, Splashes],
  run(world, bodies) {
    for (const body of bodies) {
      const isWet = world.get(body, Buoyancy).submerged > 0;
      if (isWet && !world.get(body, Splashes).isWet) splash(world, getWorldPosition(world, body));
      world.set(body, Splashes, { isWet });
    }
  },
});

const pushUnder = defineSystem({
  name: "pushUnder",
  run(world) {
    const hit = world.resource(Input).wasPressed("MouseLeft") && castRay(world, pointerRay(world));
    if (!hit || !world.has(hit.entity, Buoyancy)) return;
    applyImpulse(world, hit.entity, [0, -3 * world.get(hit.entity, RigidBody).mass, 0], hit.point);
    splash(world, hit.point);
  },
});

export default definePlugin(async (app) => {
  await app.use(physicsPlugin);
  const { world } = app;
  app.addSystem(splashOnEntry, pushUnder);
  buildPool(world, 12, 11);
  world.spawn(
    Camera({ fov: 0.7 }),
    AntiAliasing(),
    OrbitCamera({ target: [0, -0.5, 0], distance: 10.5, yaw: 0.3, pitch: 0.48 }),
  );
  const afloat = (mass: number) => [RigidBody({ mass }), Buoyancy(), Splashes()];

  // Water has 1,000 kg a cubic metre, so the last of these sinks.
  for (const [index, density] of [100, 350, 600, 850, 2000].entries()) {
    const slab = addBlock(world, [index * 1.7 - 3.6, 0.6, 1.2], [1, 0.6, 1], "#ffffff");
    world.add(slab, ...afloat(density * 0.6));
    world.set(slab, MeshRenderer, { tint: hsl(0.14 - index * 0.035, 0.85, 0.58) });
  }

  world.add(addBlock(world, [-1.5, 0, -1.6], [3.4, 0.4, 2.4], "#9a6a3c"), ...afloat(500));
  const dropCrate = (position: Vec3): void =>
    world.add(addBlock(world, position, [0.7, 0.7, 0.7], "#d9a866"), ...afloat(110));
  dropCrate([-2.1, 0.7, -1.5]);
  dropCrate([-1.2, 0.7, -1.9]);
  dropCrate([-1.7, 1.5, -1.7]);
  addButton("Drop a crate", () => dropCrate([world.random.range(-3, 0), 3, -1.6]));

  const material = new Material({ roughness: 0.35 });
  world.spawn(
    Transform({ position: [4, 4, -0.6] }),
    MeshRenderer({ mesh: sphereMesh({ radius: 0.45 }), material, tint: "#f2f2ee" }),
    Collider({ shape: "sphere" }),
    ...afloat(8),
  );
  world.spawn(
    Transform({ position: [2.4, 2, -2.2], rotation: quatFromEuler([0.3, 0, 0.8], "xyz") }),
    MeshRenderer({ mesh: capsuleMesh({ radius: 0.3, height: 2.6 }), material, tint: "#3aa66a" }),
    Collider({ shape: "capsule" }),
    ...afloat(220),
  );
});
