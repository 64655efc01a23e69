import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Stride } from "../../transform/locomotion.ts";
import { GraphAnimator } from "../graph/graph-animator.ts";
import { Biped } from "./components.ts";

/** Shows a character as its mover says that it went. With no stride, it stands and moves itself. */
export function followStride(world: World, entity: Entity, stride?: Stride): void {
  if (world.isAlive(entity) && world.has(entity, Biped)) {
    const { pace = [0, 0, 0], isGrounded = true } = stride ?? {};
    const airborne = !isGrounded || Boolean(stride?.isSwimming);
    world.set(entity, Biped, { velocity: pace, movesItself: !stride, airborne });
  }
  if (!stride) return;
  const { graph, parameters } = world.store(GraphAnimator);
  const told = {
    grounded: stride.isGrounded,
    verticalSpeed: stride.verticalSpeed,
    crouching: stride.isCrouching,
    swimming: stride.isSwimming,
  };
  for (const [name, value] of Object.entries(told)) {
    if (value === undefined) continue;
    if (Object.hasOwn(graph[entity]?.parameters ?? {}, name)) parameters[entity][name] = value;
  }
}
