// Click to send the robots somewhere. They go round the cart and the mud, and jump off the terrace.
import {
  Biped,
  boxMesh,
  definePlugin,
  defineScript,
  type Entity,
  getWorldPosition,
  Material,
  MeshRenderer,
  Model,
  pointerRay,
  quatFromEuler,
  setPosition,
  sphereMesh,
  Transform,
  type Vec3,
  vec3,
  wait,
  waitUntil,
} from "minamo";
import {
  AgentArrived,
  findRandomPoint,
  GoalUnreachable,
  NavAgent,
  NavLink,
  NavMesh,
  NavObstacle,
  navigationPlugin,
  showNavigation,
} from "minamo/navigation";
import { Collider, castRay } from "minamo/physics";
import { addChoice, showStatus } from "./gallery/controls.ts";
import { setStage } from "./scenery/stage.ts";

/** Marks where the robots are going. A drag turns the camera, so only a click moves it. */
const Flag = defineScript(
  "Flag",
  {},
  {
    *run(self) {
      const { world, input } = self;
      for (;;) {
        yield* waitUntil(() => input.wasPressed("MouseLeft"));
        const aimed = pointerRay(world).direction;
        yield* waitUntil(() => !input.isDown("MouseLeft"));
        const ray = pointerRay(world);
        const hit = vec3.distance(ray.direction, aimed) < 0.01 && castRay(world, ray);
        if (!hit) continue;
        self.position = hit.point;
        showStatus("");
        for (const robot of world.query(Robot))
          world.set(robot, NavAgent, { destination: hit.point });
      }
    },
  },
);

const Robot = defineScript("Robot", {}, { requires: [Biped] })
  .on(AgentArrived, () => showStatus("They have arrived."))
  .on(GoalUnreachable, () => showStatus("There is no way there."));

const Stroller = defineScript(
  "Stroller",
  {},
  {
    *run(self) {
      const { world } = self;
      for (;;) {
        self.set(NavAgent, { destination: findRandomPoint(world, self.position, 7) });
        yield* waitUntil(() => self.get(NavAgent).status !== "moving");
        yield* wait(world.random.range(0.5, 2));
      }
    },
  },
);

const Cart = defineScript(
  "Cart",
  {},
  {
    fixedUpdate({ world, entity }) {
      setPosition(world, entity, -1.5, 0.5, 2.5 + 3 * Math.sin(world.time.elapsed / 2.5));
    },
  },
);

export default definePlugin(async (app) => {
  await app.use(navigationPlugin);
  const { world } = app;
  setStage(world, [0, 0, 0.5], 24, 0.25, 0.75);
  world.spawn(Collider({ size: [900, 1, 900], offset: [0, -0.5, 0] }));
  world.spawn(NavMesh({ size: [22, 0, 15], height: 1.4 }));

  const [cube, material] = [boxMesh(), new Material({ roughness: 0.7 })];
  const addBox = (position: Vec3, scale: Vec3, tint: string): Entity =>
    world.spawn(Transform({ position, scale }), MeshRenderer({ mesh: cube, material, tint }));
  const addWall = (position: Vec3, scale: Vec3): Entity => {
    const wall = addBox(position, scale, "#d5d0c6");
    world.add(wall, Collider());
    return wall;
  };
  addWall([-5.5, 0.6, 3.5], [0.4, 1.2, 8]);
  addWall([-5.5, 0.6, -5], [0.4, 1.2, 5]);
  addWall([6.5, 0.75, -4.5], [7, 1.5, 5]);
  addWall([8.5, 1.2, 4.5], [2, 2.4, 2]);
  const ramp = addWall([0.66, 0.66, -5.5], [5, 0.2, 2.6]);
  world.set(ramp, Transform, { rotation: quatFromEuler([0, 0, 0.305]) });

  world.add(addBox([-1.5, 0.5, 2.5], [1.4, 1, 2], "#c2543a"), NavObstacle(), Cart());
  world.add(addBox([3.5, 0, 3], [3.5, 0.04, 4], "#5d4630"), NavObstacle({ cost: 6 }));
  const drop = NavLink({ end: [0, -1.5, 2], twoWay: false });
  for (const x of [5, 8]) world.spawn(Transform({ position: [x, 1.5, -2.6] }), drop);

  const flag = world.spawn(
    Flag(),
    Transform({ position: [7, 1.5, -4.5] }),
    MeshRenderer({ mesh: sphereMesh({ radius: 0.2 }), material, tint: "#ffd23c", glow: 1 }),
  );
  for (let index = 0; index < 12; index++) {
    world.spawn(
      Robot(),
      Model({ src: "keeper.glb" }),
      Transform({ position: [-9.5 + (index % 3), 0, 1 + Math.floor(index / 3)] }),
      NavAgent({ destination: getWorldPosition(world, flag), speed: 2.8, height: 1.4 }),
    );
  }
  for (let index = 0; index < 4; index++) {
    world.spawn(
      Stroller(),
      Biped(),
      Model({ src: "keeper.glb" }),
      Transform({ position: [1 + index * 2, 0, 6.3], scale: [0.7, 0.7, 0.7] }),
      NavAgent({ speed: 0.8, radius: 0.25, height: 1 }),
    );
  }
  showNavigation(world);
  addChoice("Navigation", ["shown", "hidden"], (choice) =>
    showNavigation(world, choice === "shown"),
  );
});
