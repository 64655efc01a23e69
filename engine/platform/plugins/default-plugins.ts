import { type Catalog, Catalogs } from "../../app/catalog.ts";
import { defineBuiltInPlugin, type Plugin } from "../../app/plugin.ts";
import { Camera } from "../../render/camera.ts";
import * as lights from "../../render/lights/components.ts";
import { renderPlugin } from "../../render/plugin.ts";
import { presentationPlugin } from "../../render/presentation.ts";
import { Wind } from "../../render/wind.ts";
import { PRESENTATION_NAMES } from "./presentation-names.ts";
import { simulationPlugins } from "./simulation-plugins.ts";

const LOADERS: Record<keyof typeof PRESENTATION_NAMES, Catalog["load"]> = {
  core: async () => ({ ...lights, Camera, Wind }),
  shadows: () => import("../../render/shadows/index.ts"),
  environment: () => import("../../render/environment/served.ts"),
  reflections: () => import("../../render/reflections/served.ts"),
  particles: () => import("../../render/particles/served.ts"),
  effects: () => import("../../render/post/effects.ts"),
  glass: () => import("../../render/surfaces/glass.ts"),
  surfaces: () => import("../../render/surfaces/index.ts"),
  cameras: () => import("../../cameras/index.ts"),
  hud: () => import("../browser/hud.ts"),
  audio: () => import("../audio.ts"),
};

/** Lets files name any component or surface of presentation. */
const presentationCatalog = defineBuiltInPlugin("presentation-catalog", (app) => {
  for (const [feature, names] of Object.entries(PRESENTATION_NAMES)) {
    app.extend(Catalogs, { names, load: LOADERS[feature as keyof typeof LOADERS] });
  }
});

/** What `start` and `createTestGame` begin with: the simulation, and all that shows it. */
export const defaultPlugins: readonly Plugin[] = [
  ...simulationPlugins,
  presentationPlugin,
  renderPlugin,
  presentationCatalog,
];
