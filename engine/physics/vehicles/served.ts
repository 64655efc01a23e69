// The feature's components, with the plugin that serves them.

import { servedBy } from "../../ecs/plugins.ts";
import * as components from "./components.ts";
import { vehiclesPlugin } from "./plugin.ts";

/** Drives the entity's RigidBody along its +Z, on the Wheels under it. */
export const Vehicle = servedBy(vehiclesPlugin, components.Vehicle);

/** A sprung wheel of the Vehicle above it. The engine steers, rolls and lifts the entity. */
export const Wheel = servedBy(vehiclesPlugin, components.Wheel);
