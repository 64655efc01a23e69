import { offerFeature } from "../app/features.ts";
import { camerasPlugin } from "./plugin.ts";

export { FlyCamera } from "./fly-camera.ts";
export { FollowCamera } from "./follow-camera.ts";
export { frameBounds, OrbitCamera } from "./orbit-camera.ts";

offerFeature("cameras", camerasPlugin);
