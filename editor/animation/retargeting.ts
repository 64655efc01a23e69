import { computed, signal } from "@preact/signals";
import {
  Assets,
  type Clip,
  type ModelAsset,
  Pose,
  Retargeter,
  type RetargetOptions,
  type RetargetReport,
  retargetClip,
  type Skeleton,
  sampleClip,
  type Vec3,
  type World,
} from "minamo";
import { messageOf } from "../notices.ts";
import { toVec3 } from "../viewport/view-camera.ts";

interface Result {
  readonly clip?: Clip;
  readonly report?: RetargetReport;
  readonly retargeter?: Retargeter;
  readonly fault?: string;
}

/** A motion on its way to the open model. */
export class Retargeting {
  readonly source = signal<{ model: ModelAsset; clip: Clip } | undefined>(undefined);
  readonly options = signal<RetargetOptions>({});
  readonly result = computed((): Result | undefined => {
    const [source, options] = [this.source.value, this.options.value];
    if (!source) return undefined;
    const { skeleton } = source.model;
    try {
      const retargeter = new Retargeter(skeleton, this.target, options);
      return { retargeter, ...retargetClip({ skeleton, clip: source.clip }, this.target, options) };
    } catch (error) {
      return { fault: messageOf(error) };
    }
  });

  constructor(
    private readonly world: World,
    private readonly target: Skeleton,
  ) {}

  async load(path: string): Promise<void> {
    const model = await this.world.resource(Assets).loadModel(path);
    if (model.clips.length === 0) throw new Error(`${path} has no clip.`);
    const { map, scale: _, ...solver } = this.options.value;
    this.source.value = undefined;
    this.options.value = { ...solver, map: { target: map?.target } };
    this.source.value = { model, clip: model.clips[0] };
  }

  set(options: RetargetOptions): void {
    this.options.value = { ...this.options.value, ...options };
  }

  /** The source's joints at a time, by row, scaled and turned into the target's space. */
  sourceJoints(time: number): Vec3[] {
    const [source, retargeter] = [this.source.value, this.result.value?.retargeter];
    if (!source || !retargeter) return [];
    const pose = sampleClip(source.clip, time, new Pose(source.model.skeleton));
    return pose.skeleton.names.map((_, row) => toVec3(retargeter.place(pose.position(row))));
  }
}
