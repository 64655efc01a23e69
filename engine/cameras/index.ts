export { FirstPersonCamera } from "./first-person/served.ts";
export { FlyCamera } from "./fly-camera.ts";
export { FollowCamera } from "./follow-camera.ts";
export { frameBounds, OrbitCamera } from "./orbit-camera.ts";
