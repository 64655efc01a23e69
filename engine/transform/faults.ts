import type { Entity } from "../ecs/entity.ts";
import { messageOf } from "../ecs/messages.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import { labelOf } from "./hierarchy.ts";

/** Of one fault, so that a crowd with one mistake does not bury everything else. */
const MOST_NAMED = 5;

/** A bad value on one entity. The frame has gone on without it. */
export class EntityFault extends Error {}

/** As the cause of a fault: it is logged, but fails no test and no command. */
export class Lapse extends Error {}

/** By fault, the entities that its messages name. */
const NamedEntities = defineResource("NamedEntities", () => new Map<string, Entity[]>());

/**
 * Logs what is wrong with the entity's `component`. Call it whenever the fault is met: the log
 * drops repeats, and one that has been emptied fills again with the faults that still stand.
 */
export function reportFault(world: World, entity: Entity, component: string, cause: unknown): void {
  const problem = messageOf(cause);
  const byFault = world.resource(NamedEntities);
  const named = byFault.get(component + problem) ?? [];
  byFault.set(component + problem, named);
  if (named.length < MOST_NAMED && !named.includes(entity)) named.push(entity);
  const owner = named.includes(entity) ? labelOf(world, entity) : "further entities";
  const message = `The ${component} of ${owner}: ${problem}`;
  world.log.error(message, cause instanceof Lapse ? cause : new EntityFault(message, { cause }));
}
