// The feature's components, with the plugin that serves them.

import { servedBy } from "../ecs/plugins.ts";
import { CharacterController as Character } from "./character/component.ts";
import * as components from "./components.ts";
import { physicsPlugin } from "./plugin.ts";

/** Moves the entity with the colliders on it and under it. Writing its Transform places it. */
export const RigidBody = servedBy(physicsPlugin, components.RigidBody);

/** A solid shape, or a trigger. With no RigidBody on the entity or above it, it is static. */
export const Collider = servedBy(physicsPlugin, components.Collider);

/** Walks an upright capsule whose foot is the entity's origin, and drives its Biped. */
export const CharacterController = servedBy(physicsPlugin, Character);
