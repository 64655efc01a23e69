import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { RigidBody } from "../../physics/components.ts";
import { Transform } from "../../transform/transform.ts";
import { type AgentStore, NavAgent } from "./component.ts";

const NUMBERS = ["stopDistance", "speed", "acceleration", "turnSpeed", "radius", "height"] as const;

/** A quick look, as it is taken for every agent in every step. */
function hasUsableNumbers(store: AgentStore, entity: Entity): boolean {
  const { stopDistance, speed, acceleration, turnSpeed, radius, height } = store;
  const least = Math.min(stopDistance[entity], speed[entity], turnSpeed[entity]);
  const leastSize = Math.min(acceleration[entity], radius[entity], height[entity]);
  const most = Math.max(speed[entity], acceleration[entity], radius[entity], height[entity]);
  return least >= 0 && leastSize > 0 && most <= 1e6;
}

/** What keeps the agent from walking, if anything. Direct writes to a store are unchecked. */
export function faultOf(world: World, store: AgentStore, entity: Entity): string | undefined {
  if (!hasUsableNumbers(store, entity)) {
    const { schema } = NavAgent;
    const name = NUMBERS.find((each) => schema[each].parse(store[each][entity]) === undefined);
    return `its "${name}" must be ${schema[name ?? "speed"].expected}.`;
  }
  const destination = store.destination[entity];
  if (destination && !Number.isFinite(destination[0] + destination[1] + destination[2])) {
    return `its "destination" must be ${NavAgent.schema.destination.expected}.`;
  }
  if (!Number.isFinite(store.velocity[entity * 3] + store.velocity[entity * 3 + 2])) {
    store.velocity.fill(0, entity * 3, entity * 3 + 3);
    return 'its "velocity" was not finite, and is now zero.';
  }
  const target = store.target[entity];
  if (target === entity) return 'its "target" is the agent itself.';
  if (target !== NO_ENTITY && !world.has(target, Transform))
    return 'its "target" has no Transform.';
  if (world.has(entity, RigidBody) && world.store(RigidBody).type[entity] === "dynamic") {
    return 'it cannot move a dynamic RigidBody. Make its "type" "kinematic".';
  }
  return undefined;
}
