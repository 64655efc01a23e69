import type { FunctionComponent } from "preact";
import { AnimationWorkspace } from "../animation/workspace.tsx";
import type { Editor } from "../editor-state.ts";
import { problemsOf } from "../problems.ts";
import { SceneView } from "../scene/scene-view.tsx";
import { handKeysTo } from "../shortcuts.ts";
import { Contained } from "../widgets/contained.tsx";
import { Tabs } from "../widgets/controls.tsx";
import { Splitter } from "../widgets/splitter.tsx";
import { Assets } from "./assets.tsx";
import { Passes, SystemTimes } from "./insight.tsx";
import { Inspector } from "./inspector.tsx";
import { Banners, Problems, Toasts } from "./messages.tsx";
import { Textures } from "./textures.tsx";
import { Toolbar, ViewBar } from "./toolbar.tsx";
import { Tree } from "./tree.tsx";

type Props = { readonly editor: Editor };

const DOCKED: Record<string, FunctionComponent<Props>> = {
  Assets,
  "Render graph": Passes,
  Systems: SystemTimes,
  Textures,
  Problems,
};

function DockTabs({ editor }: Props) {
  const { length } = problemsOf(editor);
  return (
    <div class="dock-tabs">
      <Tabs
        names={Object.keys(DOCKED)}
        value={editor.dock.value}
        onChange={(name) => (editor.dock.value = name)}
      />
      {length > 0 && <mark>{length}</mark>}
    </div>
  );
}

function SceneWorkspace({ editor }: Props) {
  const { session, play, project } = editor;
  const shown = editor.shown.value;
  const Docked = DOCKED[editor.dock.value];
  return (
    <main>
      <aside class="left">
        {session && <Tree editor={editor} session={session} />}
        <Splitter side="left" />
      </aside>
      <div class="centre">
        <ViewBar editor={editor} />
        {play.isOn.value && (
          <iframe
            title="The game"
            src={project.gameAddress}
            onLoad={({ currentTarget }) => {
              handKeysTo(currentTarget, editor);
              play.watchPage(currentTarget);
            }}
          />
        )}
        {!play.isOn.value && shown && <SceneView editor={editor} shown={shown} />}
      </div>
      <aside class="right">
        <div class="scrolls">
          <Contained editor={editor} name="inspector">
            {session && <Inspector editor={editor} session={session} />}
          </Contained>
        </div>
        <Splitter side="right" />
      </aside>
      <footer>
        <DockTabs editor={editor} />
        <Contained editor={editor} name="panel">
          <Docked editor={editor} />
        </Contained>
        <Splitter side="bottom" />
      </footer>
    </main>
  );
}

export function Shell({ editor }: Props) {
  return (
    <>
      <Toolbar editor={editor} />
      <Banners editor={editor} />
      {editor.workspace.value === "scene" ? (
        <SceneWorkspace editor={editor} />
      ) : (
        <AnimationWorkspace editor={editor} />
      )}
      <Toasts editor={editor} />
    </>
  );
}
