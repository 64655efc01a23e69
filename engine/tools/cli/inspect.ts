import { currentPose, jointWorldMatrix } from "../../animation/posing.ts";
import type { Bounds } from "../../math/bounds.ts";
import type { Vec3 } from "../../math/types.ts";
import { getBounds } from "../../scene/queries.ts";
import { type Command, formatTable } from "./command.ts";
import { isModule, type OpenModel, openModel, POSE_OPTIONS } from "./open-file.ts";

interface Joint {
  name: string;
  /** An index into the same list, or −1. */
  parent: number;
  position: Vec3;
}

interface Report {
  triangles: number;
  bounds: Bounds;
  clips: { name: string; duration: number }[];
  joints: Joint[];
  warnings: string[];
}

/** In the order in which the file lists them. */
function jointsOf({ game: { world }, entity, model: { armature } }: OpenModel): Joint[] {
  if (!armature) return [];
  currentPose(world, entity);
  const { names, parents } = armature.skeleton;
  const rows = armature.joints;
  const indices = new Map(rows.map((row, index) => [row, index]));
  return rows.map((row) => {
    let above = parents[row];
    while (above >= 0 && !indices.has(above)) above = parents[above];
    const matrix = jointWorldMatrix(world, entity, row);
    const position: Vec3 = [matrix[12], matrix[13], matrix[14]];
    return { name: names[row], parent: indices.get(above) ?? -1, position };
  });
}

function reportOn(opened: OpenModel): Report {
  const { game, entity, model } = opened;
  const parts = model.nodes.flatMap((node) => node.parts);
  return {
    triangles: parts.reduce((sum, { mesh }) => sum + mesh.triangleCount, 0),
    bounds: getBounds(game.world, entity) ?? { min: [0, 0, 0], max: [0, 0, 0] },
    clips: model.clips.map(({ name, duration }) => ({ name, duration })),
    joints: jointsOf(opened),
    warnings: game.world.log.warnings,
  };
}

function formatReport({ triangles, bounds, clips, joints }: Report): string {
  const short = (value: number): number => Number(value.toPrecision(4));
  const point = (position: Vec3): string => `(${position.map(short).join(", ")})`;
  const children = Map.groupBy(joints.keys(), (index) => joints[index].parent);
  const rowsUnder = (parent: number, indent: string): [string, string][] =>
    (children.get(parent) ?? []).flatMap((index) => [
      [indent + joints[index].name, point(joints[index].position)],
      ...rowsUnder(index, `${indent} `),
    ]);
  const sections = [
    `Triangles: ${triangles}`,
    `Bounds: ${point(bounds.min)} to ${point(bounds.max)}`,
    `Clips: ${clips.length}`,
    formatTable(clips.map(({ name, duration }) => [name, `${short(duration)} s`])),
    `Joints: ${joints.length}`,
    formatTable(rowsUnder(-1, "")),
  ];
  return sections.filter(Boolean).join("\n");
}

export const inspect: Command = {
  name: "inspect",
  summary: "List a model's triangles, bounds, clips and joints. Needs no GPU.",
  operands: ["FILE"],
  options: { json: { help: "Print JSON." }, ...POSE_OPTIONS },
  async run(args) {
    const [file] = args.operands;
    if (isModule(file) || /\.(scene|prefab)\.json$/i.test(file)) {
      const kind = isModule(file) ? "module" : "scene";
      throw new Error(`${file} is a ${kind}; inspect takes a model or a motion.`);
    }
    const report = reportOn(await openModel(file, args));
    console.log(args.flag("json") ? JSON.stringify(report, null, 2) : formatReport(report));
  },
};
