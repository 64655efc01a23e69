import {
  type BoneMap,
  guessBoneMap,
  parseBoneMaps,
  type RetargetOptions,
  type Skeleton,
} from "minamo";
import { BONE_NAMES, type BoneName } from "minamo/editing";
import { useState } from "preact/hooks";
import type { Editor } from "../editor-state.ts";
import { Actions, Button, Choice, Row, Section } from "../widgets/controls.tsx";
import { Check, NumberInput } from "../widgets/inputs.tsx";
import { holdsBody } from "./body-rows.ts";
import type { ModelSession } from "./model-session.ts";
import { ExportButtons } from "./pose-panel.tsx";

const SIDES = ["source", "target"] as const;

interface Props {
  readonly editor: Editor;
  readonly session: ModelSession;
}

/** If there is no body to be found, what the user has said so far. */
function bonesOf(skeleton: Skeleton, corrections: BoneMap = {}): BoneMap {
  try {
    return { ...guessBoneMap(skeleton, corrections), ...corrections };
  } catch {
    return corrections;
  }
}

function BoneTable({ editor, session, source }: Props & { source: Skeleton }) {
  const [showsFingers, setShowsFingers] = useState(false);
  const { project, notices } = editor;
  const { retargeting, corrections, model } = session;
  const { map = {} } = retargeting.options.value;
  const skeletons = { source, target: model.skeleton };
  const maps = { source: bonesOf(source, map.source), target: bonesOf(model.skeleton, map.target) };

  const correct = (side: keyof typeof maps, bone: BoneName, joint: string): void => {
    const own = { ...map[side], [bone]: joint || null };
    retargeting.set({ map: { ...map, [side]: own } });
    corrections.keep({ ...maps, [side]: bonesOf(skeletons[side], own) });
  };
  const guessAgain = (): void => {
    retargeting.set({ map: {} });
    corrections.drop();
  };
  const save = async (): Promise<void> => notices.tell(`Wrote ${await corrections.save(maps)}`);
  const load = async (path: string): Promise<void> =>
    retargeting.set({ map: parseBoneMaps((await project.read(path))?.bytes ?? "") });

  return (
    <Section title="Bone map">
      <div class="commands">
        <Button onClick={() => notices.attempt(save)}>Save map</Button>
        <Actions
          label="Load map"
          options={project.pathsOf("map")}
          onChange={(path) => notices.attempt(() => load(path))}
        />
        <Button onClick={guessAgain}>Guess again</Button>
        <Button isOn={showsFingers} onClick={() => setShowsFingers(!showsFingers)}>
          Fingers
        </Button>
      </div>
      <Row name="">
        <small class="source">Motion</small>
        <small class="target">Figure</small>
      </Row>
      {BONE_NAMES.filter((bone) => showsFingers || !/\d$/.test(bone)).map((bone) => (
        <Row key={bone} name={bone}>
          {SIDES.map((side) => (
            <Choice
              label={`${side} ${bone}`}
              value={maps[side][bone] ?? ""}
              options={[["", "None"], ...skeletons[side].names]}
              onChange={(joint) => correct(side, bone, joint)}
            />
          ))}
        </Row>
      ))}
    </Section>
  );
}

function Solver({ editor, session }: Props) {
  const { retargeting } = session;
  const options = retargeting.options.value;
  const { clip, report, fault } = retargeting.result.value ?? {};
  const leftBehind = report?.leftBehind.filter((name) => holdsBody(session.model, name)) ?? [];
  const limbs = (name: "arms" | "legs") => (
    <Row name={name}>
      <Choice
        label={name}
        value={options[name] ?? "direction"}
        options={[
          ["direction", "copy directions"],
          ["reach", "copy the reach"],
        ]}
        onChange={(mode) => retargeting.set({ [name]: mode } as RetargetOptions)}
      />
    </Row>
  );
  const keep = (): void => {
    if (clip) session.addClip(clip);
    session.mode.value = "Pose";
  };
  return (
    <Section title="Solver">
      <Row name="travel scale">
        <NumberInput
          label="Scale"
          value={options.scale ?? report?.scale ?? 1}
          min={1e-6}
          onChange={(scale) => retargeting.set({ scale })}
        />
        <Button disabled={!options.scale} onClick={() => retargeting.set({ scale: undefined })}>
          Auto
        </Button>
      </Row>
      {limbs("arms")}
      {limbs("legs")}
      <Row name="plant feet">
        <Check
          label="Plant feet"
          value={options.keepContacts ?? true}
          onChange={(keepContacts) => retargeting.set({ keepContacts })}
        />
      </Row>
      {fault && (
        <p class="fault" role="alert">
          {fault}
        </p>
      )}
      {report && (
        <p class="hint">
          {report.frames} frames. Limbs are off by{" "}
          {((report.meanDirectionError * 180) / Math.PI).toFixed(1)}° on average. A planted foot
          slides {report.maxFootSlide.toFixed(3)} at most.
        </p>
      )}
      {leftBehind.length > 0 && (
        <p class="hint">
          These joints lie outside the hips, and stay behind as the body moves:{" "}
          {leftBehind.join(", ")}.
        </p>
      )}
      {clip && (
        <div class="commands">
          <Button class="urgent" onClick={keep}>
            Keep clip
          </Button>
          <ExportButtons {...{ editor, session, clip }} />
        </div>
      )}
    </Section>
  );
}

export function RetargetPanel({ editor, session }: Props) {
  const { retargeting } = session;
  const source = retargeting.source.value;
  const load = (path?: string) => editor.notices.attempt(() => path && retargeting.load(path));
  const loadChosen = async (file?: File): Promise<unknown> =>
    file && load((await editor.import([{ path: file.name, file }]))[0]);
  const clips = source?.model.clips ?? [];
  return (
    <>
      <Section title="Motion">
        <Row name="file">
          <Choice
            label="Motion"
            value={source?.model.src ?? ""}
            options={editor.project.pathsOf("motion", "model")}
            onChange={load}
          />
        </Row>
        <Row name="or import">
          <input
            type="file"
            aria-label="Import motion"
            onChange={({ currentTarget }) =>
              editor.notices.attempt(() => loadChosen(currentTarget.files?.[0]))
            }
          />
        </Row>
        {source && clips.length > 1 && (
          <Row name="clip">
            <Choice
              label="Motion clip"
              value={String(clips.indexOf(source.clip))}
              options={clips.map(({ name }, index) => [String(index), name])}
              onChange={(index) =>
                (retargeting.source.value = { ...source, clip: clips[Number(index)] })
              }
            />
          </Row>
        )}
      </Section>
      {source && <Solver editor={editor} session={session} />}
      {source && <BoneTable editor={editor} session={session} source={source.model.skeleton} />}
    </>
  );
}
