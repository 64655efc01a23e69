// How ants and villagers get about. All of it is in their NavAgent, so a checkpoint holds it.
import type { Entity, Migration, Vec3, World } from "minamo";
import { NavAgent } from "minamo/navigation";

/** The layer of the player, of pots and of whatever else is not the town. */
export const LOOSE = 1;
export const TOWN_ONLY = { layers: [0] };

export const VILLAGER_GAIT = { height: 1.7, acceleration: 14, hugsGround: true };
export const ANT_GAIT = { ...VILLAGER_GAIT, radius: 0.5, turnSpeed: 7, stopDistance: 0.3 };

export function walkTo(world: World, walker: Entity, goal: ArrayLike<number>, speed: number): void {
  world.set(walker, NavAgent, { destination: goal, speed });
}

export function halt(world: World, walker: Entity): void {
  world.set(walker, NavAgent, { destination: null });
}

/** It has arrived, or has come as near as it can. */
export function hasArrived(world: World, walker: Entity): boolean {
  const { status, isWalking } = world.get(walker, NavAgent);
  return status !== "moving" && !isWalking;
}

/** Older checkpoints have a Walker, which held the corners of a route. */
export const replaceWalkers: Migration = ({ entities }) => {
  for (const { components } of entities) {
    if (!components?.Walker) continue;
    const { route = [], speed, velocity } = components.Walker;
    const destination = (route as Vec3[]).at(-1) ?? null;
    const gait = components.Ant ? ANT_GAIT : VILLAGER_GAIT;
    components.NavAgent = {
      ...gait,
      destination,
      speed: speed ?? 0,
      velocity: velocity ?? [0, 0, 0],
    };
    delete components.Walker;
  }
};
