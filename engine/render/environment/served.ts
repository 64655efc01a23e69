// The feature's components, with the plugin that serves them.

import { servedBy } from "../../ecs/plugins.ts";
import * as components from "./components.ts";
import { environmentPlugin } from "./plugin.ts";

/**
 * A day and night sky that also lights the scene. It turns and colours the entity's own
 * DirectionalLight to be the sun or the moon; add `Shadows` to the entity for theirs.
 */
export const Sky = servedBy(environmentPlugin, components.Sky);

/** Surrounds and lights the scene with a picture. It takes the place of a `Sky`'s own. */
export const Environment = servedBy(environmentPlugin, components.Environment);

/** Thickens with distance and, with a `falloff`, towards the ground. */
export const Fog = servedBy(environmentPlugin, components.Fog);
