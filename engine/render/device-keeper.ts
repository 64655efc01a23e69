import { defineExtension } from "../ecs/extension.ts";
import { messageOf } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import { Gpu } from "./gpu/gpu.ts";
import { isPresented } from "./presentation.ts";

/** How a platform supplies devices. */
export interface DeviceSource {
  /** A working device, or an error that says what to do. */
  acquire(): Promise<GPUDevice>;
  release(device: GPUDevice): void;
}

/** Where a world gets its GPU. The last one counts. */
export const DeviceSources = defineExtension<DeviceSource>("DeviceSources");

/** Milliseconds between attempts. Just after a driver reset there is often no adapter. */
const RETRY_DELAYS = [100, 400, 1000, 2000, 5000];

/** Holds a device, and gets another when it is lost. */
export class DeviceKeeper {
  /** Undefined until `connect` resolves, and while recovering. */
  gpu: Gpu | undefined;
  private connecting: Promise<Gpu> | undefined;
  private isDisposed = false;

  constructor(private readonly world: World) {}

  private get source(): DeviceSource | undefined {
    return this.world.extensions(DeviceSources).at(-1);
  }

  connect(): Promise<Gpu> {
    this.connecting ??= this.acquire().catch((error) => {
      this.connecting = undefined;
      throw error;
    });
    return this.connecting;
  }

  dispose(): void {
    this.isDisposed = true;
    const { gpu } = this;
    this.disconnect();
    if (gpu) this.source?.release(gpu.device);
  }

  private disconnect(): void {
    this.gpu?.dispose();
    this.gpu = undefined;
    this.connecting = undefined;
  }

  private async acquire(): Promise<Gpu> {
    if (!this.source || !isPresented(this.world)) {
      throw new Error(
        "This app cannot draw. Use start() or createTestGame(), with defaultPlugins.",
      );
    }
    const device = this.isDisposed ? undefined : await this.source.acquire();
    if (!device || this.isDisposed) {
      if (device) this.source.release(device);
      throw new Error("The game has been disposed.");
    }
    this.gpu = new Gpu(device);
    watchForLoss(device, new WeakRef(this));
    return this.gpu;
  }

  recoverFrom(device: GPUDevice, { message }: GPUDeviceLostInfo): void {
    if (this.gpu?.device !== device) return;
    this.world.log.warn(
      `The GPU device was lost (${message.trim() || "no reason given"}). Recovering.`,
    );
    this.disconnect();
    this.reconnect(RETRY_DELAYS);
  }

  private reconnect([delay, ...laterDelays]: readonly number[]): void {
    this.connect().catch((error) => {
      if (this.isDisposed) return;
      if (delay !== undefined) setTimeout(() => this.reconnect(laterDelays), delay);
      else this.world.log.error(`The GPU was lost and did not come back. ${messageOf(error)}`);
    });
  }
}

/** Weakly, because a shared device outlives the games that use it. */
function watchForLoss(device: GPUDevice, keeper: WeakRef<DeviceKeeper>): void {
  device.lost.then((info) => keeper.deref()?.recoverFrom(device, info));
}
