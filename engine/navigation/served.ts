// The feature's components, with the plugin that serves them.

import { servedBy } from "../ecs/plugins.ts";
import { NavAgent as Agent } from "./agents/component.ts";
import * as components from "./components.ts";
import { navigationPlugin } from "./plugin.ts";

/** The ground on which agents of one size can walk. It is built from the colliders, and follows them. */
export const NavMesh = servedBy(navigationPlugin, components.NavMesh);

/** Walks the entity to a destination or after a target, around walls and other agents. */
export const NavAgent = servedBy(navigationPlugin, Agent);

/** Cuts a hole in the meshes wherever the entity goes, or makes the ground there dearer to cross. */
export const NavObstacle = servedBy(navigationPlugin, components.NavObstacle);

/** Lets agents jump or climb from the entity's origin to another point. */
export const NavLink = servedBy(navigationPlugin, components.NavLink);
