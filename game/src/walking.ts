// How ants and villagers get about. All of it is in a component, so a checkpoint holds it.
import {
  defineScript,
  type Entity,
  f32,
  getWorldPosition,
  json,
  type Vec3,
  vec3,
  vec3f,
  type World,
} from "minamo";
import { castRay } from "minamo/physics";
import { Navigation } from "./navigation.ts";

/** Metres a second squared. */
const ACCELERATION = 14;
/** The layer of the player, of pots and of whatever else is not the town. */
export const LOOSE = 1;
export const TOWN_ONLY = { layers: [0] };

export const Walker = defineScript(
  "Walker",
  { route: json<Vec3[]>([]), speed: f32(), velocity: vec3f() },
  {
    fixedUpdate(self, delta) {
      const { world, route, position, velocity } = self;
      const gapTo = ([x, , z]: Vec3): Vec3 => [x - position[0], 0, z - position[2]];
      while (route.length > 0 && vec3.length(gapTo(route[0])) < 0.3) route.shift();
      const wanted = route.length > 0 ? vec3.setLength(gapTo(route[0]), self.speed) : [0, 0, 0];
      const change = vec3.truncate(vec3.subtract(wanted, velocity), ACCELERATION * delta);
      vec3.add(velocity, change, velocity);
      if (vec3.length(velocity) < 0.01) return;

      const [x, y, z] = world
        .resource(Navigation)
        .step(position, vec3.addScaled(position, velocity, delta));
      // The navigation mesh is only roughly where the ground is.
      const ray = { origin: [x, y + 0.5, z], direction: [0, -1, 0] };
      const ground = castRay(world, ray, { ...TOWN_ONLY, maxDistance: 1.2 })?.point[1] ?? y;
      self.position = [x, position[1] + (ground - position[1]) * Math.min(1, delta * 18), z];
    },
  },
);

export function walkTo(world: World, walker: Entity, goal: ArrayLike<number>, speed: number): void {
  world.set(walker, Walker, {
    route: world.resource(Navigation).route(getWorldPosition(world, walker), goal),
    speed,
  });
}

export function halt(world: World, walker: Entity): void {
  world.set(walker, Walker, { route: [] });
}

export const hasArrived = (world: World, walker: Entity): boolean =>
  world.store(Walker).route[walker].length === 0;
