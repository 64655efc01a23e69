// The feature's components, with the plugin that serves them.

import { servedBy } from "../../ecs/plugins.ts";
import * as components from "./components.ts";
import { shadowsPlugin } from "./plugin.ts";

/** Gives the entity's DirectionalLight, SpotLight or PointLight shadows. */
export const Shadows = servedBy(shadowsPlugin, components.Shadows);
