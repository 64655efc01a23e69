import { offerFeature } from "../../app/features.ts";
import { environmentPlugin } from "./plugin.ts";

export { AmbientOcclusion, Environment, Fog, Sky } from "./components.ts";

offerFeature("environment", environmentPlugin);
