import {
  type Clip,
  type JointLimits,
  joinClips,
  keepInPlace,
  loopClip,
  reduceKeys,
  splitClip,
  trimClip,
  writeBvh,
} from "minamo";
import type { Editor } from "../editor-state.ts";
import { stemOf } from "../files/project.ts";
import { download } from "../files/transfer.ts";
import { Actions, Button, Row, Section } from "../widgets/controls.tsx";
import { NumberInput, TextInput, VectorInput } from "../widgets/inputs.tsx";
import { type ModelSession, NEW_CLIP } from "./model-session.ts";

const DEGREES = 180 / Math.PI;
const FREE = {
  min: [-Math.PI, -Math.PI, -Math.PI],
  max: [Math.PI, Math.PI, Math.PI],
  stiffness: [0, 0, 0],
};

interface Props {
  readonly editor: Editor;
  readonly session: ModelSession;
}

/** The BVH holds `clip`. The GLB holds the model, with `clip` among its others. */
export function ExportButtons({ editor, session, clip }: Props & { clip: Clip }) {
  const { model, clips } = session;
  const saveBvh = (): void =>
    download(`${clip.name}.bvh`, writeBvh({ skeleton: model.skeleton, clip }));
  const saveGlb = async (): Promise<void> => {
    const all = clips.includes(clip)
      ? clips
      : [...clips.filter(({ name }) => name !== clip.name), clip];
    download(
      `${stemOf(model.src)}.glb`,
      await session.export({ ...session.file.value, clips: all }),
    );
  };
  return (
    <>
      <Button onClick={() => editor.notices.attempt(saveBvh)}>Export BVH</Button>
      <Button onClick={() => editor.notices.attempt(saveGlb)}>Export GLB</Button>
    </>
  );
}

function ClipSection({ editor, session }: Props) {
  const { clip, clips, time } = session;
  const { skeleton } = session.model;
  const replace = (make: () => Clip | Clip[]) =>
    editor.notices.attempt(() => session.replaceClip([make()].flat()));
  const now = (): number => Math.min(time.peek(), clip.duration);
  const setLength = (duration: number, gesture?: object): void =>
    session.replaceClip(
      [duration < clip.duration ? trimClip(clip, 0, duration) : { ...clip, duration }],
      gesture,
    );
  const rename = (name: string): void => {
    if (name.trim() === "") throw new Error("A clip needs a name.");
    session.replaceClip([{ ...clip, name }]);
  };
  const trimStart = (): void => {
    replace(() => trimClip(clip, now()));
    session.seek(0);
  };
  return (
    <Section title="Clip">
      <Row name="name">
        <TextInput label="Clip name" value={clip.name} onChange={rename} />
      </Row>
      <Row name="seconds">
        <NumberInput
          label="Clip length"
          value={clip.duration}
          min={0}
          max={86_400}
          onChange={setLength}
        />
      </Row>
      <div class="commands">
        <Button title="Cuts what is before the play head" onClick={trimStart}>
          Trim start
        </Button>
        <Button
          title="Cuts what is after the play head"
          onClick={() => replace(() => trimClip(clip, 0, now()))}
        >
          Trim end
        </Button>
        <Button title="At the play head" onClick={() => replace(() => splitClip(clip, now()))}>
          Split
        </Button>
        <Actions
          label="Join"
          options={clips.map(({ name }) => name)}
          onChange={(name) =>
            replace(() =>
              joinClips(skeleton, clip, clips.find((each) => each.name === name) as Clip),
            )
          }
        />
        <Button onClick={() => replace(() => loopClip(skeleton, clip))}>Make loop</Button>
        <Button onClick={() => replace(() => keepInPlace(skeleton, clip))}>Keep in place</Button>
        <Button onClick={() => replace(() => reduceKeys(clip))}>Reduce keys</Button>
        <Button onClick={() => session.addClip(NEW_CLIP)}>New</Button>
        <Button onClick={() => session.addClip({ ...clip })}>Duplicate</Button>
        <Button onClick={() => replace(() => [])}>Delete</Button>
        <ExportButtons {...{ editor, session, clip }} />
      </div>
    </Section>
  );
}

function JointSection({ session, row }: { session: ModelSession; row: number }) {
  const name = session.model.skeleton.names[row];
  const own = session.file.value.limits[name];
  const limits: Required<JointLimits> = { ...FREE, ...own };
  const setter =
    (key: keyof JointLimits, unit: number) =>
    (axis: number, value: number, gesture?: object): void => {
      const next = { ...limits, [key]: limits[key].with(axis, value / unit) };
      // The other bound gives way.
      if (key === "min") next.max = next.max.map((most, at) => Math.max(most, next.min[at]));
      if (key === "max") next.min = next.min.map((least, at) => Math.min(least, next.max[at]));
      session.setLimits(name, next, gesture);
    };
  const angles = (key: "min" | "max") => (
    <Row name={`${key} angle`}>
      <VectorInput
        label={`Limit ${key}`}
        value={limits[key].map((angle) => Number((angle * DEGREES).toFixed(1)))}
        min={-180}
        max={180}
        onChange={setter(key, DEGREES)}
      />
    </Row>
  );
  return (
    <Section title={`Joint ${name}`}>
      <Row name="IK chain">
        <NumberInput
          label="IK chain length"
          value={session.chainLength.value}
          min={0}
          max={64}
          isWhole
          onChange={(length) => (session.chainLength.value = length)}
        />
      </Row>
      {angles("min")}
      {angles("max")}
      <Row name="stiffness">
        <VectorInput
          label="Stiffness"
          value={limits.stiffness}
          min={0}
          max={1}
          onChange={setter("stiffness", 1)}
        />
      </Row>
      <div class="commands">
        <Button disabled={!own} onClick={() => session.setLimits(name, undefined)}>
          Free this joint
        </Button>
      </div>
      <p class="hint">
        Rotate (E) turns the joint. Move (W) is an IK handle that bends the chain above it, within
        its limits; with a chain of 0 it moves the joint itself. Both add keys.
      </p>
    </Section>
  );
}

export function PosePanel({ editor, session }: Props) {
  const row = session.joint.value;
  return (
    <>
      <ClipSection editor={editor} session={session} />
      {row === undefined ? (
        <p class="hint">Click a joint to pose it.</p>
      ) : (
        <JointSection session={session} row={row} />
      )}
    </>
  );
}
