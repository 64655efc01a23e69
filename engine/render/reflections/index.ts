import { offerFeature } from "../../app/features.ts";
import { reflectionsPlugin } from "./plugin.ts";

export { Mirror, Water } from "./components.ts";

offerFeature("reflections", reflectionsPlugin);
