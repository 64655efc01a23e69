// The feature's components, with the plugin that serves them.

import { servedBy } from "../../ecs/plugins.ts";
import * as water from "../../scene/water.ts";
import * as components from "./components.ts";
import { reflectionsPlugin } from "./plugin.ts";

/** The entity's mesh, or else a 1 m square, reflects the scene. By default it does so perfectly. */
export const Mirror = servedBy(reflectionsPlugin, components.Mirror);

/** The entity's mesh, or else a 1 m square, is flattened into water. Its own shape is the bed. */
export const Water = servedBy(reflectionsPlugin, water.Water);
