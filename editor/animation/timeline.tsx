import { useMemo } from "preact/hooks";
import { Button } from "../widgets/controls.tsx";
import { followDrag } from "../widgets/drag.ts";
import { NumberInput } from "../widgets/inputs.tsx";
import { FRAME_RATE, keyTimes, moveKeys } from "./keys.ts";
import type { ModelSession } from "./model-session.ts";

/** Keys closer than this part of the clip are drawn as one, and cannot be told apart to drag. */
const FINEST = 1 / 250;

type Props = { readonly session: ModelSession };

function timeAt({ clientX }: PointerEvent, lane: Element, duration: number): number {
  const { left, width } = lane.getBoundingClientRect();
  const seconds =
    Math.round(((clientX - left) / (width || 1)) * duration * FRAME_RATE) / FRAME_RATE;
  return Math.max(0, Math.min(seconds, duration));
}

function Lane({ session, row, name }: Props & { row?: number; name: string }) {
  const clip = session.shownClip;
  const length = clip.duration || 1;
  const times = useMemo(() => {
    let last = -Infinity;
    return keyTimes(clip, row).filter((time) => {
      if (time - last < length * FINEST) return false;
      last = time;
      return true;
    });
  }, [clip, row]);

  const drag = (down: PointerEvent, from: number): void => {
    down.stopPropagation();
    const [lane, gesture] = [(down.currentTarget as Element).parentElement as Element, {}];
    session.seek(from);
    followDrag(down, (now) => {
      if (clip !== session.clip && session.mode.value !== "Pose") return;
      if (Math.abs(now.clientX - down.clientX) < 4 && session.time.value === from) return;
      const to = timeAt(now, lane, clip.duration);
      session.replaceClip([moveKeys(clip, row, from, to)], gesture);
      session.seek(to);
    });
  };
  return (
    <div class="lane" data-name={name}>
      {times.map((time) => (
        <i
          class="key"
          title={`${time.toFixed(3)} s`}
          style={{ left: `${(time / length) * 100}%` }}
          onPointerDown={(down) => drag(down, time)}
        />
      ))}
    </div>
  );
}

function PlayHead({ session }: Props) {
  return (
    <i
      class="play-head"
      style={{
        left: `${Math.min(1, session.time.value / (session.shownClip.duration || 1)) * 100}%`,
      }}
    />
  );
}

function Clock({ session }: Props) {
  return (
    <NumberInput
      label="Time"
      value={Number(session.time.value.toFixed(3))}
      min={0}
      onChange={(time) => session.seek(time)}
    />
  );
}

export function Timeline({ session }: Props) {
  const { name, duration } = session.shownClip;
  const row = session.joint.value;
  const isEditable = session.mode.value === "Pose";
  const step =
    [0.1, 0.25, 0.5, 1, 2, 5, 10, 30, 60].find((each) => duration / each <= 16) ??
    Math.ceil(duration / 960) * 60;
  const ticks = Array.from(
    { length: Math.floor(duration / step + 1e-4) + 1 },
    (_, index) => index * step,
  );
  const scrub = (down: PointerEvent): void => {
    const lanes = down.currentTarget as Element;
    const seek = (event: PointerEvent): void => session.seek(timeAt(event, lanes, duration));
    seek(down);
    followDrag(down, seek);
  };
  return (
    <section class="timeline" aria-label="Timeline">
      <div class="bar">
        <Button
          title="Space"
          isOn={session.isPlaying.value}
          onClick={() => session.togglePlaying()}
        >
          {session.isPlaying.value ? "Pause clip" : "Play clip"}
        </Button>
        <Clock session={session} />
        <small>
          of {duration.toFixed(2)} s in {name}
        </small>
        <span class="gap" />
        <Button title="K" disabled={!isEditable} onClick={() => session.addKey()}>
          Add key
        </Button>
        <Button title="Delete" disabled={!isEditable} onClick={() => session.removeKeys()}>
          Delete key
        </Button>
      </div>
      <div class="lanes" onPointerDown={scrub}>
        <div class="ruler">
          {ticks.map((time) => (
            <span style={{ left: `${(time / (duration || 1)) * 100}%` }}>
              {Number(time.toFixed(2))}
            </span>
          ))}
        </div>
        <Lane session={session} name="All joints" />
        {row !== undefined && (
          <Lane session={session} row={row} name={session.model.skeleton.names[row]} />
        )}
        <PlayHead session={session} />
      </div>
    </section>
  );
}
