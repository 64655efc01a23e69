// Each kind of joint at work. Click anything to kick it.
import {
  boxMesh,
  defineComponent,
  definePlugin,
  defineScript,
  defineSystem,
  type Entity,
  entityRef,
  getDisplayedMatrix,
  lookAt,
  MeshRenderer,
  Parent,
  sphereMesh,
  Transform,
  type Vec3,
  vec3,
  type World,
} from "minamo";
import {
  BallJoint,
  Collider,
  FixedJoint,
  HingeJoint,
  JointBroke,
  physicsPlugin,
  RigidBody,
  RopeJoint,
  SliderJoint,
  SpringJoint,
} from "minamo/physics";
import { addBox, addGround, kickOnClick, paint, WOOD } from "./scenery/props.ts";
import { setStage } from "./scenery/stage.ts";

const IRON = "#4a4f59";

/** Turns its motor round at each end of its way. */
const Piston = defineScript(
  "Piston",
  {},
  {
    fixedUpdate(self) {
      const { travel, limits } = self.get(SliderJoint);
      if (travel > limits[1] - 0.01) self.set(SliderJoint, { motorSpeed: -0.6 });
      if (travel < limits[0] + 0.01) self.set(SliderJoint, { motorSpeed: 0.6 });
    },
  },
);

const Picket = defineScript("Picket", {}, {}).on(JointBroke, (self) => {
  self.tween(MeshRenderer, { tint: "#d9503f" }, 0.2);
});

/** Joints are not drawn, so a rope or a spring needs a thin box stretched along it. */
const Cord = defineComponent("Cord", { from: entityRef(), to: entityRef() });

const stretchCords = defineSystem({
  name: "stretchCords",
  phase: "frame",
  query: [Cord],
  run(world, cords) {
    for (const cord of cords) {
      const { from, to } = world.get(cord, Cord);
      const [a, b] = [from, to].map((end) => getDisplayedMatrix(world, end).subarray(12, 15));
      const scale = [0.04, 0.04, vec3.distance(a, b)];
      world.set(cord, Transform, { position: vec3.midpoint(a, b), scale });
      lookAt(world, cord, b);
    }
  },
});

function addBall(world: World, position: Vec3, radius: number, mass: number, tint: string): Entity {
  const look = MeshRenderer({ mesh: sphereMesh({ radius }), material: paint, tint });
  return world.spawn(
    Transform({ position }),
    look,
    Collider({ shape: "sphere" }),
    RigidBody({ mass }),
  );
}

export default definePlugin(async (app) => {
  await app.use(physicsPlugin);
  const { world } = app;
  app.addSystem(kickOnClick, stretchCords);
  setStage(world, [0, 1.6, 0], 11.5, 0.3, 0.18);
  addGround(world);
  const tie = (from: Entity, to: Entity, tint: string): Entity =>
    world.spawn(Cord({ from, to }), MeshRenderer({ mesh: boxMesh(), material: paint, tint }));
  addBox(world, [0, 4.3, 0], [7.3, 0.25, 0.25]);
  for (const x of [-3.5, 3.5]) addBox(world, [x, 2.1, 0], [0.25, 4.2, 0.25]);

  // A wrecking ball on a rope, and a fence whose welds it breaks.
  const hook = addBox(world, [-1.6, 4.1, 0], [0.15, 0.2, 0.15], IRON);
  const ball = addBall(world, [-1.6, 3, -3.2], 0.42, 120, IRON);
  world.add(ball, RopeJoint({ other: hook }));
  tie(hook, ball, WOOD);
  for (let index = -3; index <= 3; index++) {
    const picket = addBox(world, [-1.6 + index * 0.3, 0.6, 0.9], [0.24, 1.2, 0.08], "#f2efe6");
    const weld = FixedJoint({ anchor: [0, -0.5, 0], breakForce: 1500 });
    world.add(picket, RigidBody({ mass: 5 }), weld, Picket());
  }

  // A chain of ball joints, the first of which holds on to the world.
  let other: Entity | undefined;
  for (let index = 0; index < 7; index++) {
    const link = addBox(world, [0.8, 3.98 - index * 0.38, 0], [0.13, 0.34, 0.13], "#e0b040");
    const body = RigidBody({ velocity: [index * 0.45, 0, 0], angularDamping: 1 });
    world.add(link, body, BallJoint({ other, anchor: [0, 0.56, 0] }));
    other = link;
  }

  const eye = addBox(world, [2.6, 4.1, 0], [0.15, 0.2, 0.15], IRON);
  const weight = addBall(world, [2.6, 3.1, 0], 0.3, 4, "#3aa66a");
  world.add(weight, SpringJoint({ other: eye, stiffness: 50, damping: 0.2 }));
  tie(eye, weight, "#e8e8e8");

  // A door that closes itself.
  addBox(world, [3.9, 1.1, 2], [0.2, 2.2, 0.2]);
  world.add(
    addBox(world, [4.62, 1.1, 2], [1.2, 2, 0.08], WOOD),
    RigidBody({ mass: 20, angularVelocity: [0, -8, 0] }),
    HingeJoint({ anchor: [-0.5, 0, 0], limits: [-1.6, 1.6], stiffness: 12, damping: 4 }),
  );

  // A mill, whose sails are its colliders.
  addBox(world, [-5.2, 1.2, 0.75], [0.25, 2.4, 0.25]);
  const mill = world.spawn(
    Transform({ position: [-5.2, 2.3, 1] }),
    RigidBody({ mass: 20 }),
    HingeJoint({ axis: [0, 0, 1], motorSpeed: 1.5, motorTorque: 200 }),
  );
  world.add(addBox(world, [0, 0, 0], [2.4, 0.3, 0.06], "#d9503f"), Parent({ entity: mill }));
  world.add(addBox(world, [0, 0, 0], [0.3, 2.4, 0.05], "#d9503f"), Parent({ entity: mill }));

  // A lift, with a load.
  world.add(
    addBox(world, [1.8, 0.15, 2.6], [1.2, 0.15, 1.2], "#3d7fc4"),
    RigidBody({ mass: 30 }),
    SliderJoint({ axis: [0, 1, 0], limits: [0, 1.2] }),
    Piston(),
  );
  world.add(addBox(world, [1.8, 0.5, 2.6], [0.5, 0.5, 0.5], WOOD), RigidBody({ mass: 8 }));
});
