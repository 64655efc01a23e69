import { servedBy } from "../../ecs/plugins.ts";
import { definePresentationPlugin } from "../../render/presentation.ts";
import { StrideListeners } from "../../transform/locomotion.ts";
import { aimFirstPersonCameras } from "./aiming.ts";
import { carryFirstPersonCameras, noteStride } from "./carrying.ts";
import * as component from "./component.ts";
import { hideOwnBodies } from "./own-body.ts";

const firstPersonPlugin = definePresentationPlugin("first-person-cameras", (app) => {
  app.addSystem(carryFirstPersonCameras, aimFirstPersonCameras, hideOwnBodies);
  app.extend(StrideListeners, noteStride);
});

/** Sees through the eyes of a character, or from a seat in a vehicle. It must have no parent. */
export const FirstPersonCamera = servedBy(firstPersonPlugin, component.FirstPersonCamera);
