import type { Vec3 } from "minamo";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { followDrag, placeIn } from "../widgets/drag.ts";
import type { Stage } from "./stage.ts";
import type { ViewCamera } from "./view-camera.ts";

/** Pixels that the pointer may wander in a click. */
const SLACK = 4;
const FLYING_KEYS = [
  ["KeyD", "KeyA"],
  ["KeyE", "KeyQ"],
  ["KeyW", "KeyS"],
];

/** Flies by the keys until the returned call is made. Meanwhile they are no shortcuts. */
function startFlying(view: ViewCamera): () => void {
  const held = new Set<string>();
  const stop = new AbortController();
  const onKey = (event: KeyboardEvent): void => {
    event.stopPropagation();
    if (event.type === "keydown") held.add(event.code);
    else held.delete(event.code);
  };
  for (const type of ["keydown", "keyup"] as const) {
    window.addEventListener(type, onKey, { capture: true, signal: stop.signal });
  }
  let previous = performance.now();
  const frame = (now: number): void => {
    if (stop.signal.aborted) return;
    const speed = Math.max(2, view.sight.viewpoint.distance) * (held.has("ShiftLeft") ? 3 : 1);
    const metres = speed * Math.max(0, Math.min(now - previous, 100)) * 0.001;
    const step = FLYING_KEYS.map(
      ([on, back]) => (Number(held.has(on)) - Number(held.has(back))) * metres,
    );
    if (step.some(Boolean)) view.fly(step as Vec3);
    previous = now;
    requestAnimationFrame(frame);
  };
  requestAnimationFrame(frame);
  return () => stop.abort();
}

interface Props {
  readonly stage: Stage;
  /** SVG, drawn over the picture. */
  readonly children: ComponentChildren;
  onPick?(place: number[], event: PointerEvent): void;
  onDrop?(place: number[], data: DataTransfer): void;
}

export function Viewport({ stage, children, onPick, onDrop }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const { view } = stage;

  useEffect(() => {
    const element = canvas.current as HTMLCanvasElement;
    const observer = new ResizeObserver(() =>
      view.resize(element.clientWidth, element.clientHeight),
    );
    observer.observe(element);
    const detach = stage.attach(element);
    return () => {
      observer.disconnect();
      detach();
    };
  }, [stage]);

  const onPointerDown = (down: PointerEvent): void => {
    const element = down.currentTarget as Element;
    const stopFlying = down.button === 2 ? startFlying(view) : undefined;
    let last = down;
    const onMove = (now: PointerEvent): void => {
      const [x, y] = [now.clientX - last.clientX, now.clientY - last.clientY];
      if (last === down && Math.hypot(x, y) < SLACK) return;
      last = now;
      if (down.button === 2) view.look(x, y);
      else if (down.shiftKey) view.pan(x, y);
      else view.orbit(x, y);
    };
    followDrag(down, onMove, () => {
      stopFlying?.();
      if (last === down && down.button === 0) onPick?.(placeIn(element, down), down);
    });
  };

  return (
    <div
      class="viewport"
      role="application"
      aria-label="Viewport"
      onPointerDown={onPointerDown}
      onContextMenu={(event) => event.preventDefault()}
      onWheel={(event) => {
        event.preventDefault();
        view.zoom(event.deltaY * (event.deltaMode ? 33 : 1));
      }}
      onDrop={(event) => {
        if (!onDrop || !event.dataTransfer) return;
        event.preventDefault();
        onDrop(placeIn(event.currentTarget, event), event.dataTransfer);
      }}
    >
      <canvas ref={canvas} />
      <svg aria-hidden="true">{children}</svg>
      {stage.fault.value && (
        <p class="fault" role="alert">
          {stage.fault.value}
        </p>
      )}
    </div>
  );
}
