import { tmpdir } from "node:os";
import { messageOf } from "../../ecs/messages.ts";
import type { DeviceSource } from "../../render/device-keeper.ts";
import { requestDevice } from "../../render/gpu/request-device.ts";
import {
  findSoftwareDriver,
  INSTALL_COMMAND,
  mayHaveGpu,
  setNativeVariable,
} from "./software-adapter.ts";

/** Dawn shuts down if this is collected, so it is kept for the life of the process. */
let instance: GPU | undefined;
let shared: Promise<GPUDevice> | undefined;

async function loadDawn(): Promise<typeof import("webgpu")> {
  try {
    const dawn = await import("webgpu");
    Object.assign(globalThis, dawn.globals);
    return dawn;
  } catch (error) {
    const advice = "Drawing without a browser needs it: run bun add webgpu";
    throw new Error(`The webgpu package did not load (${messageOf(error)}). ${advice}`);
  }
}

async function requestAdapter(): Promise<GPUAdapter> {
  const { create } = await loadDawn();
  if (process.platform === "linux" && !process.env.XDG_RUNTIME_DIR) {
    // Without it the Vulkan loader prints errors that do not matter.
    await setNativeVariable("XDG_RUNTIME_DIR", tmpdir());
  }
  const driver = process.env.VK_ICD_FILENAMES ? undefined : findSoftwareDriver();
  if (!instance && (mayHaveGpu() || !driver)) instance = create([]);
  let adapter = await instance?.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter && driver) {
    await setNativeVariable("VK_ICD_FILENAMES", driver);
    instance = create([]);
    adapter = await instance.requestAdapter();
  }
  if (adapter) return adapter;
  const advice = `Without a GPU, Chromium's software adapter will do. On Debian: ${INSTALL_COMMAND}`;
  throw new Error(`No WebGPU adapter was found. ${advice}`);
}

async function openDevice(): Promise<GPUDevice> {
  try {
    const device = await requestDevice(await requestAdapter());
    device.lost.then(() => {
      shared = undefined;
    });
    return device;
  } catch (error) {
    shared = undefined;
    throw error;
  }
}

/** One device for the whole process, as compiling shaders again for each game is slow. */
export const headlessDevices: DeviceSource = {
  acquire() {
    shared ??= openDevice();
    return shared;
  },
  release() {},
};
