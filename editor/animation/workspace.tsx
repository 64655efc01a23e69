import type { Editor } from "../editor-state.ts";
import { Problems } from "../panels/messages.tsx";
import { ViewBar } from "../panels/toolbar.tsx";
import { problemsOfModel } from "../problems.ts";
import { Contained } from "../widgets/contained.tsx";
import { Choice, Tabs } from "../widgets/controls.tsx";
import { Splitter } from "../widgets/splitter.tsx";
import { FigureView } from "./figure-view.tsx";
import { GraphPanel } from "./graph-panel.tsx";
import { MODES, type ModelSession } from "./model-session.ts";
import { PosePanel } from "./pose-panel.tsx";
import { RetargetPanel } from "./retarget-panel.tsx";
import { Timeline } from "./timeline.tsx";

function Lists({ session }: { session: ModelSession }) {
  const { names, parents } = session.model.skeleton;
  const depths: number[] = [];
  for (const parent of parents) depths.push((depths[parent] ?? -1) + 1);
  const below = Map.groupBy(names.keys(), (row) => parents[row]);
  const inOrder = (parent: number): number[] =>
    (below.get(parent) ?? []).flatMap((row) => [row, ...inOrder(row)]);
  const chooseClip = (index: number): void => {
    session.clipIndex.value = index;
    session.time.value = 0;
  };
  return (
    <div class="scrolls list">
      <h2>Clips</h2>
      {session.clips.map((clip, index) => (
        <button
          type="button"
          aria-pressed={clip === session.clip}
          onClick={() => chooseClip(index)}
        >
          {clip.name} <small>{clip.duration.toFixed(2)} s</small>
        </button>
      ))}
      <h2>Joints</h2>
      {inOrder(-1).map((row) => (
        <button
          type="button"
          aria-pressed={row === session.joint.value}
          style={{ paddingLeft: `${10 + depths[row] * 8}px` }}
          onClick={() => (session.joint.value = row)}
        >
          {names[row]}
        </button>
      ))}
    </div>
  );
}

function Details({ editor, session }: { editor: Editor; session: ModelSession }) {
  const mode = session.mode.value;
  const change = (name: typeof mode): void => {
    session.mode.value = name;
    session.seek(session.time.value);
  };
  return (
    <>
      <Tabs names={MODES} value={mode} onChange={change} />
      <div class="scrolls">
        <Contained editor={editor} name={`${mode} tab`}>
          {mode === "Pose" && <PosePanel editor={editor} session={session} />}
          {mode === "Graph" && editor.session && (
            <GraphPanel editor={editor} session={session} scene={editor.session} />
          )}
          {mode === "Retarget" && <RetargetPanel editor={editor} session={session} />}
        </Contained>
      </div>
    </>
  );
}

export function AnimationWorkspace({ editor }: { editor: Editor }) {
  const session = editor.model.value;
  const problems = problemsOfModel(editor);
  const models = editor.project.pathsOf("model", "motion");
  return (
    <main class="animation">
      <aside class="left">
        <Choice
          label="Model"
          value={session?.model.src ?? ""}
          options={[
            ["", "Choose a model…"],
            ...models.map((path) => [path, editor.unsaved.marked(path)] as const),
          ]}
          onChange={(path) => path && editor.notices.attempt(() => editor.openModel(path))}
        />
        {session && <Lists session={session} />}
        <Splitter side="left" />
      </aside>
      <div class="centre">
        <ViewBar editor={editor} />
        {session ? (
          <FigureView editor={editor} session={session} />
        ) : (
          <p class="hint">
            Choose a model with joints, to pose it, edit its clips or give it new motion.
          </p>
        )}
        {problems.length > 0 && <Problems editor={editor} problems={problems} />}
      </div>
      <aside class="right">
        {session && <Details editor={editor} session={session} />}
        <Splitter side="right" />
      </aside>
      <footer>
        {session?.mode.value === "Graph" ? (
          <p class="hint">
            A graph plays as you edit it. Change its parameters to see it move between states.
          </p>
        ) : (
          session && <Timeline session={session} />
        )}
      </footer>
    </main>
  );
}
