import { type Quat, type Vec3, vec3 } from "minamo";
import { followDrag, placeIn } from "../widgets/drag.ts";
import { type Movement, movementOf, type Tool } from "./gizmo-drag.ts";
import { circle } from "./outlines.ts";
import { type Sight, toVec3 } from "./view-camera.ts";

/** An arm's length in pixels. */
const SIZE = 84;
const NAMES = ["x", "y", "z"];

export interface GizmoProps {
  readonly sight: Sight;
  readonly tool: Tool;
  readonly origin: Vec3;
  readonly rotation: Quat;
  /** Holding Ctrl turns this round. */
  readonly snaps: boolean;
  /** Called as a drag begins. What it returns is called as the drag goes on. */
  grab(): (movement: Movement) => void;
}

export function Gizmo({ sight, tool, origin, rotation, snaps, grab }: GizmoProps) {
  if (sight.depthOf(origin) < sight.near * 2) return null;
  const length = SIZE * sight.metresPerPixel(origin);
  const inWorld = (local: Vec3): Vec3 =>
    toVec3(vec3.addScaled(origin, vec3.transformQuat(local, rotation), length));
  const unit = (axis: number, size = 1): Vec3 =>
    NAMES.map((_, at) => (at === axis ? size : 0)) as Vec3;
  const axes = NAMES.map((_, axis) => toVec3(vec3.transformQuat(unit(axis), rotation)));
  const [x, y] = sight.project(origin);

  const handle = (held: number[], colour: string) => ({
    class: `handle ${colour}`,
    "data-handle": held.map((axis) => NAMES[axis]).join(""),
    onPointerDown(event: PointerEvent): void {
      if (event.button !== 0) return;
      event.stopPropagation();
      const svg = (event.currentTarget as SVGElement).ownerSVGElement as Element;
      const grip = { tool, sight, origin, axes, held, start: placeIn(svg, event) };
      const apply = grab();
      followDrag(event, (now) => apply(movementOf(grip, placeIn(svg, now), snaps !== now.ctrlKey)));
    },
  });

  const ring = (axis: number) => {
    const path = sight.pathOf([circle(axis, 1).map(inWorld)]);
    return (
      <g {...handle([axis], NAMES[axis])}>
        <path class="reach" d={path} />
        <path d={path} />
      </g>
    );
  };

  const arm = (axis: number) => {
    const [tipX, tipY] = sight.project(inWorld(unit(axis)));
    // An arm that points at the camera cannot be dragged along.
    if (Math.hypot(tipX - x, tipY - y) < 14) return null;
    const path = sight.pathOf([[inWorld(unit(axis, 0.18)), inWorld(unit(axis))]]);
    const degrees = (Math.atan2(tipY - y, tipX - x) * 180) / Math.PI;
    const tip = tool === "move" ? "M-2,-6L14,0L-2,6Z" : "M-5,-5h10v10h-10Z";
    return (
      <g {...handle([axis], NAMES[axis])}>
        <path class="reach" d={path} />
        <path d={path} />
        <path class="tip" d={tip} transform={`translate(${tipX} ${tipY}) rotate(${degrees})`} />
      </g>
    );
  };

  const plane = (normal: number) => {
    const held = [(normal + 1) % 3, (normal + 2) % 3];
    const corners = [
      [0.28, 0.28],
      [0.5, 0.28],
      [0.5, 0.5],
      [0.28, 0.5],
    ].map(([a, b]) => inWorld(toVec3(vec3.add(unit(held[0], a), unit(held[1], b)))));
    return (
      <g {...handle(held, NAMES[normal])}>
        <path class="plane" d={`${sight.pathOf([corners])}Z`} />
      </g>
    );
  };

  if (tool === "rotate") return <g>{[0, 1, 2].map(ring)}</g>;
  return (
    <g>
      {tool === "move" && [0, 1, 2].map(plane)}
      {[0, 1, 2].map(arm)}
      <g {...handle([0, 1, 2], "all")}>
        <circle class="plane" cx={x} cy={y} r={8} />
      </g>
    </g>
  );
}
