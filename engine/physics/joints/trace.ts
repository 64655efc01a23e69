import type { World } from "../../ecs/world.ts";
import { Transform } from "../../transform/transform.ts";
import { type DrawLine, traceArc } from "../tracing.ts";
import { type Pose, pointOutside } from "../world-pose.ts";
import type { JointSettings } from "./components.ts";
import { canBeJoined, otherFrameOf, ownFrameOf } from "./frames.ts";
import { type Constraint, KINDS, SLIDES } from "./kinds.ts";

/** Metres. */
const CROSS = 0.04;
const ARM = 0.2;

function traceLimit(line: DrawLine, frame: Pose, { limit, cone }: Constraint): void {
  if (cone) traceArc(line, frame, [0, 2 * Math.PI], Math.sin(cone) * ARM, Math.cos(cone) * ARM);
  if (!limit) return;
  const [from, to] = limit.range.map((along) => pointOutside(frame, [along, 0, 0]));
  if (SLIDES.includes(limit.axis)) line(from, to);
  else traceArc(line, frame, limit.range, ARM / 2);
}

/** Draws each joint's anchors, axis and limits, whether or not it has been joined yet. */
export function traceJoints(world: World, line: DrawLine): void {
  for (const { component, constraintsOf } of KINDS) {
    for (const entity of world.query(component, Transform)) {
      const settings: JointSettings = world.get(entity, component);
      if (!canBeJoined(world, settings)) continue;
      const own = ownFrameOf(world, entity, settings);
      const other = otherFrameOf(world, entity, settings);
      line(own, other);
      for (const axis of SLIDES) {
        const length = axis === 0 && settings.axis ? ARM : CROSS;
        const endAt = (along: number): number[] => pointOutside(own, [0, 0, 0].with(axis, along));
        line(endAt(-length), endAt(length));
      }
      for (const constraint of constraintsOf(settings)) traceLimit(line, other, constraint);
    }
  }
}
