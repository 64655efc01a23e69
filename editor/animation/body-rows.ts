// A skeleton also has rows for cameras, lights and whatever else a clip moves.
import type { ModelAsset, Vec3 } from "minamo";

/** The model's joints and what hangs from them. Every row, if it names no joints. */
export function bodyRows({ skeleton, armature }: ModelAsset): Set<number> {
  const rows = new Set(armature?.joints.length ? armature.joints : skeleton.parents.keys());
  for (const [row, parent] of skeleton.parents.entries()) if (rows.has(parent)) rows.add(row);
  return rows;
}

/** Whether the row with that name is of the body, or holds a part of it. */
export function holdsBody(model: ModelAsset, name: string): boolean {
  const { names, parents } = model.skeleton;
  const rows = bodyRows(model);
  for (const row of rows) if (parents[row] >= 0) rows.add(parents[row]);
  return rows.has(names.indexOf(name));
}

/** The body's bones, from `points` by row. */
export function boneLines(points: readonly Vec3[], model: ModelAsset): Vec3[][] {
  const body = bodyRows(model);
  return points.flatMap((point, row) => {
    const parent = model.skeleton.parents[row];
    // A root that stays at the origin is no part of the body.
    return body.has(parent) && points[parent].some(Boolean) ? [[points[parent], point]] : [];
  });
}
