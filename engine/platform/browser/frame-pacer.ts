/** Milliseconds. Well above the 100 at which some browsers poll for finished work. */
const LONGEST_WAIT = 250;

/** A browser lets frames queue up before a slow GPU, and the picture then trails input by seconds. */
export class FramePacer {
  /** When each unfinished frame began. */
  private readonly pending: number[] = [];
  private wasSlow = true;

  get isBehind(): boolean {
    const [oldest] = this.pending;
    return oldest !== undefined && (this.wasSlow || performance.now() - oldest > LONGEST_WAIT);
  }

  /** Notes a frame that the current task is about to submit. */
  async follow(device: GPUDevice): Promise<void> {
    const start = performance.now();
    this.pending.push(start);
    // After the caller has submitted.
    await undefined;
    // Losing the device also ends the wait.
    await device.queue.onSubmittedWorkDone().catch(() => {});
    this.pending.shift();
    this.wasSlow = performance.now() - start > LONGEST_WAIT;
  }
}
