import { mat4, vec3n } from "wgpu-matrix";
import { defineBuiltInComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { f32, text, vec3f } from "../ecs/field.ts";
import type { World } from "../ecs/world.ts";
import { activeLens, project } from "../render/lens.ts";
import { isShown } from "../scene/hidden.ts";
import { Transform } from "../transform/transform.ts";
import { getDisplayedMatrix } from "../transform/world-space.ts";

export const Label = defineBuiltInComponent(
  "Label",
  {
    text: text(),
    /** From the entity to the foot of the label, in world space. */
    offset: vec3f(),
    className: text(),
    maxDistance: f32(Infinity, { min: 0 }),
  },
  { requires: [Transform] },
);

export interface PlacedLabel {
  readonly entity: Entity;
  /** From (0, 0) at the picture's top left to (1, 1). */
  readonly x: number;
  readonly y: number;
  readonly depth: number;
}

/** So that a label slides out of the picture rather than vanishing at its edge. */
const MARGIN = 0.2;

/** The labels that are in view, farthest first. */
export function placeLabels(world: World): PlacedLabel[] {
  const entities = world.query(Label, Transform);
  const lens = entities.length > 0 && activeLens(world, getDisplayedMatrix);
  if (!lens) return [];
  const placed = entities.flatMap((entity) => {
    const { text: words, offset, maxDistance } = world.get(entity, Label);
    const anchor = vec3n.add(offset, mat4.getTranslation(getDisplayedMatrix(world, entity)));
    const [x, y, depth] = project(lens, anchor);
    const isInView = depth > 0 && Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) < 0.5 + MARGIN;
    const isNear = vec3n.distance(anchor, lens.position) <= maxDistance;
    return words && isInView && isNear && isShown(world, entity) ? [{ entity, x, y, depth }] : [];
  });
  return placed.sort((a, b) => b.depth - a.depth);
}
