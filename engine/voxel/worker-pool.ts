import type { BuiltChunk, ChunkJob, ChunkSettings } from "./build-chunk.ts";
import { WORKER_MESSAGE, type WorkerRequest } from "./generator.ts";

/** Workers that each run the generator's module, started as they are needed. */
export class WorkerPool {
  private readonly all: Worker[] = [];
  private readonly idle: Worker[] = [];

  constructor(
    private readonly url: string,
    private readonly settings: ChunkSettings,
    private readonly size: number,
  ) {}

  get hasRoom(): boolean {
    return this.idle.length > 0 || this.all.length < this.size;
  }

  build(job: ChunkJob): Promise<BuiltChunk> {
    const worker = this.idle.pop() ?? this.start();
    return new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => {
        this.idle.push(worker);
        resolve(data);
      };
      worker.onerror = (event) => {
        event.preventDefault();
        reject(new Error(event.message || "it could not be started"));
      };
      const request: WorkerRequest = {
        kind: WORKER_MESSAGE,
        url: this.url,
        settings: this.settings,
        job,
      };
      worker.postMessage(request);
    });
  }

  dispose(): void {
    for (const worker of this.all.splice(0)) worker.terminate();
    this.idle.length = 0;
  }

  private start(): Worker {
    const worker = new Worker(this.url, { type: "module" });
    this.all.push(worker);
    return worker;
  }
}
