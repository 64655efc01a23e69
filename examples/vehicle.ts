// Drive with WASD, pull the handbrake with Space, and press R to start again.
import {
  boxMesh,
  cylinderMesh,
  defineAction,
  definePlugin,
  defineScript,
  defineStick,
  type Entity,
  FollowCamera,
  MeshRenderer,
  OrbitCamera,
  Parent,
  quatFromEuler,
  Transform,
  teleport,
  type Vec3,
  type World,
} from "minamo";
import { Collider, HingeJoint, physicsPlugin, RigidBody, Vehicle, Wheel } from "minamo/physics";
import { showStatus } from "./gallery/controls.ts";
import { addBox, addGround, paint, WOOD } from "./scenery/props.ts";
import { setStage } from "./scenery/stage.ts";

const Drive = defineStick("drive");
const Handbrake = defineAction("handbrake", ["Space", "GamepadA"]);
const Restart = defineAction("restart", ["KeyR", "GamepadY"]);

const Driver = defineScript(
  "Driver",
  {},
  {
    fixedUpdate(self) {
      const { world, entity, input } = self;
      // Each axis by itself, as two keys together give a stick only 0.7 of each.
      const [steer, throttle] = input
        .stick(Drive)
        .map((tilt) => Math.max(-1, Math.min(1, tilt * 1.5)));
      self.set(Vehicle, { steer, throttle, handbrake: input.isDown(Handbrake) });
      if (!input.wasPressed(Restart)) return;
      teleport(world, entity, 0, 0, 0);
      self.set(Transform, { rotation: [0, 0, 0, 1] });
      self.set(RigidBody, { velocity: [0, 0, 0], angularVelocity: [0, 0, 0] });
    },
    update: (self) => showStatus(`${Math.abs(self.get(Vehicle).speed * 3.6).toFixed(0)} km/h`),
  },
);

function addCar(world: World): Entity {
  // The collider fits the panels, and leaves the wheels out.
  const car = world.spawn(
    RigidBody({ mass: 1100, centerOfMass: [0, 0.45, 0.1] }),
    Collider({ shape: "convex" }),
    Vehicle({ topSpeed: 35 }),
    Driver(),
  );
  const cube = boxMesh();
  const addPanel = (entity: Entity, position: Vec3, scale: Vec3, tint: string): Entity =>
    world.spawn(
      Parent({ entity }),
      Transform({ position, scale }),
      MeshRenderer({ mesh: cube, material: paint, tint }),
    );
  addPanel(car, [0, 0.68, 0], [1.55, 0.5, 3.8], "#d9503f");
  addPanel(car, [0, 1.13, -0.35], [1.35, 0.42, 1.7], "#26303d");
  addPanel(car, [0, 1.37, -0.35], [1.42, 0.07, 1.8], "#f2efe6");
  for (const x of [-0.52, 0.52]) {
    addPanel(car, [x, 0.76, 1.9], [0.32, 0.16, 0.05], "#fff3c4");
    addPanel(car, [x, 0.76, -1.9], [0.32, 0.14, 0.05], "#6e1410");
  }

  const tyre = cylinderMesh({ radius: 0.4, height: 0.3 });
  const rotation = quatFromEuler([0, 0, Math.PI / 2], "xyz");
  for (const z of [1.2, -1.2]) {
    for (const x of [0.9, -0.9]) {
      const wheel = world.spawn(
        Parent({ entity: car }),
        Transform({ position: [x, 0.4, z], rotation }),
        MeshRenderer({ mesh: tyre, material: paint, tint: "#1d1f24" }),
        Wheel({ steers: z > 0, grip: 1.3 }),
      );
      addPanel(wheel, [0, 0, 0], [0.5, 0.32, 0.12], "#c9cdd4");
      addPanel(wheel, [0, 0, 0], [0.12, 0.32, 0.5], "#c9cdd4");
    }
  }
  return car;
}

export default definePlugin(async (app) => {
  await app.use(physicsPlugin);
  const { world } = app;
  const camera = setStage(world, [0, 0, 0], 20);
  addGround(world);
  const target = addCar(world);
  world.remove(camera, OrbitCamera);
  world.add(
    camera,
    FollowCamera({ target, followsHeading: true, distance: 8, pitch: 0.25, offset: [0, 1.2, 0] }),
  );

  const paintOn = (position: Vec3, scale: Vec3, tint: string): void =>
    world.remove(addBox(world, position, scale, tint), Collider);
  paintOn([0, 0, 30], [6.4, 0.04, 90], "#3a3f49");
  for (let z = -12; z < 74; z += 5) paintOn([0, 0, z], [0.16, 0.08, 2.2], "#f2efe6");

  // A gate to drive through, a ramp, and a wall of crates to land in.
  for (const side of [-1, 1]) {
    addBox(world, [side * 3.2, 0.9, 14], [0.35, 1.8, 0.35]);
    world.add(
      addBox(world, [side * 1.52, 0.9, 14], [2.9, 1.1, 0.12], WOOD),
      RigidBody({ mass: 25 }),
      HingeJoint({ anchor: [side * 0.5, 0, 0], limits: [-2, 2], stiffness: 60, damping: 50 }),
    );
  }
  const ramp = addBox(world, [0, 0.62, 36], [5, 0.3, 8], "#3d7fc4");
  world.set(ramp, Transform, { rotation: quatFromEuler([-0.2, 0, 0], "xyz") });
  for (let index = 0; index < 18; index++) {
    const position: Vec3 = [(index % 6) * 1.05 - 2.6, 0.5 + Math.floor(index / 6), 62];
    world.add(addBox(world, position, [1, 1, 1], WOOD), RigidBody({ mass: 12 }));
  }

  // Cones round a ring, to slide through.
  const cone = cylinderMesh({ radius: 0.28, topRadius: 0.04, height: 0.8, segments: 12 });
  for (let index = 0; index < 72; index++) {
    const [angle, radius] = [(index / 72) * 2 * Math.PI, index % 2 ? 42 : 54];
    world.spawn(
      Transform({ position: [Math.sin(angle) * radius, 0.4, 34 + Math.cos(angle) * radius] }),
      MeshRenderer({ mesh: cone, material: paint, tint: "#f08a24" }),
      Collider({ shape: "convex" }),
      RigidBody({ mass: 3 }),
    );
  }
});
