import { offerFeature } from "../../app/features.ts";
import { shadowsPlugin } from "./plugin.ts";

export { BlobShadow, NoShadow, Shadows } from "./components.ts";

offerFeature("shadows", shadowsPlugin);
