import { followDrag } from "./drag.ts";

const LEAST_PIXELS = 140;

/** Drags the edge of the panel that holds it, whose size is the CSS variable named after `side`. */
export function Splitter({ side }: { side: "left" | "right" | "bottom" }) {
  const resize = ({ clientX, clientY }: PointerEvent): void => {
    const size = { left: clientX, right: innerWidth - clientX, bottom: innerHeight - clientY }[
      side
    ];
    const most = (side === "bottom" ? innerHeight : innerWidth / 1.5) * 0.65;
    document.body.style.setProperty(
      `--${side}`,
      `${Math.max(LEAST_PIXELS, Math.min(size, most))}px`,
    );
  };
  return <div class={`splitter of-${side}`} onPointerDown={(down) => followDrag(down, resize)} />;
}
