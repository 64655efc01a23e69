import { type BoneMaps, parseBoneMaps, writeBoneMaps } from "../../animation/retarget/map-file.ts";
import { type RetargetReport, retargetClip } from "../../animation/retarget/retarget-clip.ts";
import { Assets } from "../../assets/asset-cache.ts";
import type { ModelAsset } from "../../assets/model-asset.ts";
import { uniqueNames } from "../../assets/unique-names.ts";
import { errorIn, quoteAll } from "../../ecs/messages.ts";
import { exportModel } from "../../editing/model-export.ts";
import { writeWhole } from "../write-whole.ts";
import type { Command } from "./command.ts";
import {
  encodeMotion,
  isGlb,
  MOTION_OPTIONS,
  motionOf,
  outputPath,
  protectInput,
} from "./motion-files.ts";
import { openEmptyGame } from "./open-file.ts";

const LIMB_MODES = ["direction", "reach"] as const;

async function readMaps(path: string): Promise<BoneMaps> {
  try {
    const file = Bun.file(path);
    if (!(await file.exists())) throw new Error("the file was not found.");
    return parseBoneMaps(await file.bytes());
  } catch (error) {
    throw errorIn(`Cannot read the map ${path}`, error);
  }
}

function showProgress(fraction: number): void {
  if (!process.stderr.isTTY) return;
  process.stderr.write(fraction < 1 ? `\rRetargeting: ${Math.round(fraction * 100)}%` : "\r\x1b[K");
}

/** A skeleton also has rows for cameras and whatever else a clip moves, which are not missed. */
function holdsJoints({ skeleton, armature }: ModelAsset, name: string): boolean {
  const joints = armature?.joints ?? [];
  const holders = new Set(joints);
  for (const row of holders) if (row >= 0) holders.add(skeleton.parents[row]);
  return joints.length === 0 || holders.has(skeleton.names.indexOf(name));
}

function formatReport(report: RetargetReport): string {
  const degrees = (angle: number): string => `${((angle * 180) / Math.PI).toFixed(1)}°`;
  return [
    `Frames: ${report.frames}`,
    `Scale: ${report.scale.toPrecision(3)}`,
    `Limb directions are off by ${degrees(report.meanDirectionError)} on average, ${degrees(report.maxDirectionError)} at most`,
    `The torso's direction is off by ${degrees(report.maxTorsoError)} at most`,
    `A planted foot slides at most ${report.maxFootSlide.toFixed(4)} of the target's units`,
    ...(report.leftBehind.length > 0
      ? [`Left behind, as they do not hang from the hips: ${quoteAll(report.leftBehind)}`]
      : []),
  ].join("\n");
}

export const retarget: Command = {
  name: "retarget",
  summary: "Give a humanoid the motion of another, as its last clip.",
  operands: ["MOTION", "TARGET"],
  options: {
    ...MOTION_OPTIONS,
    map: { value: "x.json", help: "Bones that override the guess." },
    "save-map": { value: "x.json", help: "Also write the bones that were used, to correct." },
    arms: {
      value: LIMB_MODES.join("|"),
      help: "Copy directions, or where the hands reach. Default direction.",
    },
    legs: { value: LIMB_MODES.join("|"), help: "The same for the legs." },
    json: { help: "Print the report as JSON." },
  },
  async run(args) {
    const [motionFile, targetFile] = args.operands;
    const out = outputPath(args);
    const [mapFile, savedMap] = [args.text("map"), args.text("save-map")];
    const options = {
      arms: args.choice("arms", LIMB_MODES),
      legs: args.choice("legs", LIMB_MODES),
      map: mapFile === undefined ? undefined : await readMaps(mapFile),
      onProgress: showProgress,
    };
    const { world } = await openEmptyGame();
    const assets = world.resource(Assets);
    const motion = motionOf(await assets.loadModel(motionFile), args);
    const target = await assets.loadModel(targetFile);
    const { skeleton, clips } = target;

    const keepsTarget = isGlb(out) && skeleton.nodes !== undefined;
    await protectInput(motionFile, out);
    if (!keepsTarget) await protectInput(targetFile, out);

    const { clip: made, report: full } = retargetClip(motion, skeleton, options);
    const report = {
      ...full,
      leftBehind: full.leftBehind.filter((name) => holdsJoints(target, name)),
    };
    const names = uniqueNames([...clips, made].map(({ name }) => name));
    const clip = { ...made, name: names[clips.length] };
    const contents = keepsTarget
      ? await exportModel(world, target, [...clips, clip])
      : await encodeMotion(out, { skeleton, clip });
    await writeWhole(out, contents);
    if (savedMap) await writeWhole(savedMap, writeBoneMaps(report.map));
    console.log(args.flag("json") ? JSON.stringify(report, null, 2) : formatReport(report));
  },
};
