import type { Insight, PassInsight } from "minamo/editing";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Editor } from "../editor-state.ts";
import { paint } from "../files/transfer.ts";
import { messageOf } from "../notices.ts";
import { Button } from "../widgets/controls.tsx";

const REFRESH_MILLISECONDS = 500;
const PREVIEW = { width: 640, height: 360 };

/** The playing game's, or else the viewport's. The component is drawn again as its figures change. */
function useInsight(editor: Editor): Insight | undefined {
  const [, setTick] = useState(0);
  const stage = editor.activeStage;
  const insight = editor.play.game.value?.insight ?? stage?.insight;
  useEffect(() => {
    insight?.timePasses(true);
    stage?.invalidate();
    const timer = setInterval(() => setTick((tick) => tick + 1), REFRESH_MILLISECONDS);
    return () => {
      clearInterval(timer);
      insight?.timePasses(false);
    };
  }, [insight]);
  return insight;
}

function Time({ milliseconds, most }: { milliseconds?: number; most: number }) {
  return (
    <td class="time">
      <meter value={milliseconds ?? 0} max={most || 1} />
      {milliseconds === undefined ? "–" : `${milliseconds.toFixed(2)} ms`}
    </td>
  );
}

export function Passes({ editor }: { editor: Editor }) {
  const insight = useInsight(editor);
  const [chosen, setChosen] = useState<{ pass: PassInsight; output: string; fault?: string }>();
  const canvas = useRef<HTMLCanvasElement>(null);
  if (!insight) return null;
  const passes = insight.passes();
  const most = Math.max(...passes.map(({ milliseconds = 0 }) => milliseconds));
  const { drawCalls, triangles, adapter } = insight.stats;

  const show = async (pass: PassInsight, output: string): Promise<void> => {
    try {
      paint(
        canvas.current as HTMLCanvasElement,
        await insight.outputOf(pass.name, output, PREVIEW),
      );
      setChosen({ pass, output });
    } catch (error) {
      setChosen({ pass, output, fault: messageOf(error) });
    }
  };

  return (
    <div class="insight">
      <div>
        <table>
          <thead>
            <tr>
              <th>Pass</th>
              <th>GPU time</th>
              <th>Writes</th>
              <th>Uses the results of</th>
            </tr>
          </thead>
          <tbody>
            {passes.map((pass) => (
              <tr key={pass.name} class={chosen?.pass.sources.includes(pass.name) ? "source" : ""}>
                <td>{pass.name}</td>
                <Time milliseconds={pass.milliseconds} most={most} />
                <td>
                  {pass.outputs.map(({ name, isTexture }) => (
                    <Button
                      label={`${pass.name}: ${name}`}
                      disabled={!isTexture}
                      isOn={chosen?.pass.name === pass.name && chosen.output === name}
                      onClick={() => show(pass, name)}
                    >
                      {name}
                    </Button>
                  ))}
                </td>
                <td>
                  <small>{pass.sources.join(", ")}</small>
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <figure>
        <canvas ref={canvas} aria-label="Pass output" />
        <figcaption>
          {chosen?.fault ??
            `${drawCalls} draws, ${triangles.toLocaleString("en")} triangles on ${adapter}`}
        </figcaption>
      </figure>
    </div>
  );
}

export function SystemTimes({ editor }: { editor: Editor }) {
  const systems = useInsight(editor)?.systems() ?? [];
  const most = Math.max(...systems.map(({ milliseconds }) => milliseconds));
  return (
    <div class="insight">
      <div>
        <table>
          <thead>
            <tr>
              <th>System</th>
              <th>Phase</th>
              <th>CPU time in the latest frame</th>
            </tr>
          </thead>
          <tbody>
            {systems.map(({ name, phase, milliseconds }) => (
              <tr key={name}>
                <td>{name}</td>
                <td>{phase}</td>
                <Time milliseconds={milliseconds} most={most} />
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {!editor.play.game.value && <p class="hint">Play to see the game's own systems.</p>}
    </div>
  );
}
