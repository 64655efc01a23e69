import { definePlugin } from "../app/app.ts";
import { flyCameras } from "./fly-camera.ts";
import { followCameras, placeNewFollowCameras } from "./follow-camera.ts";
import { orbitCameras } from "./orbit-camera.ts";

export const camerasPlugin = definePlugin((app) => {
  app.addSystem(orbitCameras, flyCameras, followCameras, placeNewFollowCameras);
});
