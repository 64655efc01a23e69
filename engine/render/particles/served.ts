// The feature's components, with the plugin that serves them.

import { servedBy } from "../../ecs/plugins.ts";
import * as components from "./components.ts";
import { particlesPlugin } from "./passes.ts";

/** Sends out particles, which live on the GPU. They are for show: no save or replay holds them. */
export const ParticleEmitter = servedBy(particlesPlugin, components.ParticleEmitter);
