import { batch, computed, effect, signal, untracked } from "@preact/signals";
import {
  Assets,
  type Clip,
  type Entity,
  getBounds,
  type JointLimits,
  Model,
  type ModelAsset,
  Pose,
  sampleClip,
  solveChain,
  type Vec3,
  vec3,
} from "minamo";
import { exportModel, showPose } from "minamo/editing";
import type { ListedDraft } from "../files/drafts.ts";
import { type Codec, EditedFile, type Storage } from "../files/edited-file.ts";
import type { Project } from "../files/project.ts";
import type { Movement } from "../viewport/gizmo-drag.ts";
import type { Stage } from "../viewport/stage.ts";
import { toVec3 } from "../viewport/view-camera.ts";
import { bodyRows } from "./body-rows.ts";
import { FRAME_RATE, keyedToEnd, localValue, moveKeys, setKey } from "./keys.ts";
import { MapCorrections } from "./map-corrections.ts";
import { Retargeting } from "./retargeting.ts";

/** What can be edited of a model. */
export interface Rigging {
  readonly clips: readonly Clip[];
  readonly limits: Readonly<Record<string, JointLimits>>;
}

export const MODES = ["Pose", "Graph", "Retarget"] as const;
export const NEW_CLIP: Clip = { name: "Clip", duration: 2, tracks: [] };

const riggingOf = ({ clips, skeleton }: ModelAsset): Rigging => ({
  clips: [...clips],
  limits: skeleton.limits ?? {},
});

/** What is not GLB is saved as a new GLB file beside it. */
function savedPathOf(project: Project, src: string): string {
  return /\.glb$/i.test(src) ? src : project.freePath(src.replace(/\.[^.]*$/, ".glb"));
}

/** Early drafts name only the file that they are to become. */
export function modelOfDraft(project: Project, { path, source }: ListedDraft): string {
  const models = project.pathsOf("model", "motion");
  return source ?? models.find((src) => savedPathOf(project, src) === path) ?? path;
}

/** An open model: its clips, the play head and the selected joint. It stands at the origin. */
export class ModelSession {
  readonly mode = signal<(typeof MODES)[number]>("Pose");
  readonly clipIndex = signal(0);
  readonly time = signal(0);
  readonly isPlaying = signal(false);
  readonly joint = signal<number | undefined>(undefined);
  /** How many joints above the selected one an IK handle may turn. */
  readonly chainLength = signal(2);
  readonly retargeting: Retargeting;
  readonly corrections: MapCorrections;
  readonly entity: Entity;
  readonly pose = computed(() =>
    sampleClip(this.shownClip, this.time.value, new Pose(this.model.skeleton)),
  );
  /** What the engine has logged since the clips or the graph last changed. */
  readonly problems = signal<readonly string[]>([]);
  /** The file on disk has been replaced by one that these clips may not fit. */
  hasNewSkeleton = false;
  private readonly stops: (() => void)[];
  private followed: Vec3 | undefined;

  private constructor(
    storage: Storage,
    readonly file: EditedFile<Rigging>,
    readonly model: ModelAsset,
    readonly stage: Stage,
    private readonly source: Uint8Array,
  ) {
    const { world } = stage;
    stage.insight.watchLog(({ message }) => {
      this.problems.value = [...this.problems.peek(), message];
    });
    this.entity = world.spawn(Model({ src: model.src }));
    this.retargeting = new Retargeting(world, model.skeleton);
    this.corrections = new MapCorrections(storage, model.src, this.retargeting);
    stage.hasWorkLight.value = true;
    this.focus();
    this.stops = [
      effect(() => void (file.value && this.forgetProblems())),
      effect(() => {
        showPose(world, this.entity, this.mode.value === "Graph" ? undefined : this.pose.value);
        stage.invalidate();
      }),
      effect(() =>
        this.follow(this.time.value, this.clipIndex.value, this.retargeting.result.value),
      ),
      effect(() => {
        if (this.mode.value === "Graph") return;
        stage.animate = this.isPlaying.value ? (seconds) => this.advance(seconds) : undefined;
      }),
    ];
  }

  /** The session owns `stage` from here on, and disposes of it if the model cannot be opened. */
  static async open(
    storage: Storage,
    src: string,
    stage: Stage,
    draft?: ListedDraft,
  ): Promise<ModelSession> {
    try {
      const assets = stage.world.resource(Assets);
      const [model, source] = await Promise.all([assets.loadModel(src), assets.readFile(src)]);
      if (model.skeleton.names.length === 0) throw new Error(`${src} has no joints to animate.`);
      let session: ModelSession | undefined;
      const codec: Codec<Rigging> = {
        decode: async (bytes) => riggingOf(session && bytes ? await session.reread(bytes) : model),
        encode: async (rigging) => (session as ModelSession).export(rigging),
        source: src,
      };
      const path = draft?.path ?? savedPathOf(storage.project, src);
      const file = await EditedFile.open(storage, path, codec, draft);
      session = new ModelSession(storage, file, model, stage, source);
      return session;
    } catch (error) {
      stage.dispose();
      throw error;
    }
  }

  get clips(): readonly Clip[] {
    return this.file.value.clips;
  }

  /** The one being edited. A model with none gets this as its first, once it has a key. */
  get clip(): Clip {
    return this.clips[this.position] ?? NEW_CLIP;
  }

  get shownClip(): Clip {
    return (this.mode.value === "Retarget" && this.retargeting.result.value?.clip) || this.clip;
  }

  private get position(): number {
    return Math.max(0, Math.min(this.clipIndex.value, this.clips.length - 1));
  }

  export({ clips, limits }: Rigging = this.file.value): Promise<Uint8Array> {
    const whole = clips.map((clip) => keyedToEnd(this.model.skeleton, clip));
    return exportModel(this.stage.world, this.model, whole, { file: this.source, limits });
  }

  async close(): Promise<void> {
    for (const stop of this.stops) stop();
    await this.file.close();
    this.stage.dispose();
  }

  /** The next frame brings back those that still hold. The file's own are said only once. */
  forgetProblems(): void {
    const { warnings, errors } = this.stage.world.log;
    warnings.length = 0;
    errors.length = 0;
    this.problems.value = this.problems.peek().filter((each) => this.model.warnings.includes(each));
  }

  /** Puts any number of clips in the place of the one being edited. */
  replaceClip(clips: readonly Clip[], gesture?: object): void {
    const all = this.clips.toSpliced(this.position, 1);
    for (const [offset, clip] of clips.entries())
      all.splice(this.position + offset, 0, uniquelyNamed(clip, all));
    this.file.history.push({ ...this.file.value, clips: all }, gesture);
  }

  addClip(clip: Clip): void {
    batch(() => {
      this.file.history.push({
        ...this.file.value,
        clips: [...this.clips, uniquelyNamed(clip, this.clips)],
      });
      this.clipIndex.value = this.clips.length - 1;
    });
  }

  setLimits(joint: string, own: JointLimits | undefined, gesture?: object): void {
    const { [joint]: _, ...others } = this.file.value.limits;
    this.file.history.push(
      { ...this.file.value, limits: own ? { ...others, [joint]: own } : others },
      gesture,
    );
  }

  seek(seconds: number): void {
    this.isPlaying.value = false;
    this.time.value = Math.max(0, Math.min(seconds, this.shownClip.duration));
  }

  stepFrames(count: number): void {
    this.seek((Math.round(this.time.value * FRAME_RATE) + count) / FRAME_RATE);
  }

  togglePlaying(): void {
    if (this.isPlaying.value) this.stepFrames(0);
    else this.isPlaying.value = true;
  }

  /** Keys the selected joint as it stands, or else every joint. */
  addKey(): void {
    const rows =
      this.joint.value === undefined ? [...this.model.skeleton.names.keys()] : [this.joint.value];
    this.replaceClip([this.keyed(this.clip, this.pose.value, rows, "rotation")]);
  }

  removeKeys(): void {
    const clip = moveKeys(this.clip, this.joint.value, this.time.value);
    if (clip !== this.clip) this.replaceClip([clip]);
  }

  /** Begins a drag of the selected joint. Each movement is keyed at the play head. */
  grab(): (movement: Movement) => void {
    this.isPlaying.value = false;
    const { clip } = this;
    const { skeleton } = this.model;
    const [row, start, gesture] = [this.joint.value ?? 0, this.pose.value, {}];
    const chain: number[] = [];
    for (
      let above = skeleton.parents[row];
      above >= 0 && chain.length < this.chainLength.value;
      above = skeleton.parents[above]
    ) {
      chain.push(above);
    }
    return ({ translation, rotation }) => {
      const pose = new Pose(skeleton).load(start.local);
      const position = toVec3(vec3.add(start.position(row), translation ?? [0, 0, 0]));
      if (rotation) pose.rotate(row, rotation);
      else if (chain.length === 0) pose.setPosition(row, position);
      else
        solveChain(pose, {
          root: chain.at(-1) as number,
          targets: [{ joint: row, position }],
          limits: this.allLimits,
          runs: 1,
        });
      const isIk = !rotation && chain.length > 0;
      this.replaceClip(
        [this.keyed(clip, pose, isIk ? chain : [row], rotation || isIk ? "rotation" : "position")],
        gesture,
      );
    };
  }

  focus(): void {
    const pose = this.pose.peek();
    const points = Array.from(bodyRows(this.model), (row) => toVec3(pose.position(row)));
    const fold = (pick: typeof vec3.min): Vec3 => points.reduce((a, b) => toVec3(pick(a, b)));
    const { min, max } = getBounds(this.stage.world, this.entity) ?? {
      min: fold(vec3.min),
      max: fold(vec3.max),
    };
    this.stage.view.frame({ min, max });
    this.followed = this.stage.view.sight.viewpoint.target;
    this.follow();
  }

  /** Limits that have been removed must not come back from the skeleton. */
  private get allLimits(): Rigging["limits"] {
    const freed = Object.keys(this.model.skeleton.limits ?? {}).map((name) => [name, {}]);
    return { ...Object.fromEntries(freed), ...this.file.value.limits };
  }

  private keyed(
    clip: Clip,
    pose: Pose,
    rows: readonly number[],
    property: "position" | "rotation",
  ): Clip {
    return rows.reduce(
      (keyed, row) =>
        setKey(keyed, row, property, this.time.value, localValue(pose, row, property)),
      clip,
    );
  }

  private advance(seconds: number): number {
    this.time.value = (this.time.value + seconds) % (this.shownClip.duration || 1);
    return 0;
  }

  /** Keeps the camera with a figure that travels. Its arguments are what the effect watches. */
  private follow(..._watched: unknown[]): void {
    untracked(() => {
      const { view } = this.stage;
      const pose = this.pose.value;
      const rows = [...bodyRows(this.model)];
      const sum = rows.reduce((total, row) => vec3.add(total, pose.position(row)), vec3.create());
      const centre = toVec3(vec3.divScalar(sum, rows.length));
      const [x, , z] = vec3.subtract(centre, this.followed ?? centre);
      const { target, distance } = view.sight.viewpoint;
      // Sway is ignored, so that the picture holds still.
      const share = Math.max(0, 1 - (distance * 0.12) / Math.hypot(x, z));
      const shift = [x * share, 0, z * share];
      this.followed = toVec3(vec3.add(this.followed ?? centre, shift));
      if (share > 0) view.set({ target: toVec3(vec3.add(target, shift)) });
    });
  }

  private async reread(bytes: Uint8Array): Promise<ModelAsset> {
    const assets = this.stage.world.resource(Assets);
    const path = `${this.file.path}?${crypto.randomUUID()}`;
    assets.provide(path, new Blob([bytes as BlobPart]));
    this.hasNewSkeleton = true;
    return assets.loadModel(path);
  }
}

function uniquelyNamed(clip: Clip, others: readonly Clip[]): Clip {
  let { name } = clip;
  for (let count = 2; others.some((other) => other.name === name); count++)
    name = `${clip.name} ${count}`;
  return name === clip.name ? clip : { ...clip, name };
}
