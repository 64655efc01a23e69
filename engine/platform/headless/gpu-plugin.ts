import { defineBuiltInPlugin } from "../../app/plugin.ts";
import { DeviceSources } from "../../render/device-keeper.ts";
import { headlessDevices } from "./headless-devices.ts";

/** Lets an app with `defaultPlugins` draw under Bun. It asks for no GPU until then. */
export const headlessGpuPlugin = defineBuiltInPlugin("headless-gpu", (app) => {
  app.extend(DeviceSources, headlessDevices);
});
