import type { DeviceSource } from "../../render/device-keeper.ts";
import { requestDevice } from "../../render/gpu/request-device.ts";

function whyNoWebGpu(): string {
  if (!isSecureContext) return "It works only over https or on localhost: open the page that way.";
  if (!navigator.gpu) return "Open the page in a current Chrome, Edge, Firefox or Safari.";
  return "Turn on hardware acceleration in the browser's settings, or update the graphics driver.";
}

async function openDevice(): Promise<GPUDevice> {
  const adapter = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" });
  if (!adapter) throw new Error(`This game needs WebGPU, which is not available. ${whyNoWebGpu()}`);
  return requestDevice(adapter);
}

let early: Promise<GPUDevice> | undefined;

export const browserDevices = {
  /** Lets the browser find an adapter while the app is being made. */
  askEarly(): void {
    early ??= openDevice();
    // Whoever acquires it hears of a failure.
    early.catch(() => {});
  },
  acquire() {
    const device = early ?? openDevice();
    early = undefined;
    return device;
  },
  release: (device) => device.destroy(),
} satisfies DeviceSource & { askEarly(): void };
