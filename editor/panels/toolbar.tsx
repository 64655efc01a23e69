import { DEBUG_VIEWS } from "minamo/editing";
import { useEffect, useState } from "preact/hooks";
import type { Editor } from "../editor-state.ts";
import { kindOf, stemOf } from "../files/project.ts";
import { download, pngOf } from "../files/transfer.ts";
import { CATALOG } from "../scene/catalog.ts";
import { togglePlay } from "../shortcuts.ts";
import { Actions, Button, Choice, Menu, Tabs } from "../widgets/controls.tsx";
import { UnsavedList } from "./unsaved.tsx";

const STILLS = ["1920×1080", "2560×1440", "3840×2160", "7680×4320"];
const TOOLS = [
  ["move", "Move", "W"],
  ["rotate", "Rotate", "E"],
  ["scale", "Scale", "R"],
] as const;
const NEW_SCENE = "/new";

function ScenePicker({ editor }: { editor: Editor }) {
  const { project, notices, session, unsaved } = editor;
  const drafted = unsaved.savable
    .map(({ path }) => path)
    .filter((path) => kindOf(path) === "scene");
  const paths = new Set([...project.pathsOf("scene"), ...drafted]);
  const open = (path: string): unknown => {
    if (path !== NEW_SCENE) return editor.openScene(path);
    const name = prompt("The new scene's name", "level")?.trim();
    return name && editor.newScene(name);
  };
  return (
    <Choice
      label="Scene"
      value={session?.file.path ?? ""}
      options={[
        ...Array.from(paths, (path) => [path, unsaved.marked(path)] as const),
        [NEW_SCENE, "New scene…"],
      ]}
      onChange={(path) => notices.attempt(() => open(path))}
    />
  );
}

export function Toolbar({ editor }: { editor: Editor }) {
  const { play, notices, workspace } = editor;
  const history = editor.activeFile?.history;
  const isDirty = editor.unsaved.savable.length > 0;
  const isLoaded = Boolean(play.game.value);
  return (
    <header class="toolbar">
      <div>
        <b>Minamo</b>
        <ScenePicker editor={editor} />
        <Button
          title="Saves every unsaved file (Ctrl+S)"
          class={isDirty ? "urgent" : ""}
          onClick={() => notices.attempt(() => editor.save())}
        >
          Save
        </Button>
        <Button title="Ctrl+Z" disabled={!history?.canUndo} onClick={() => history?.undo()}>
          Undo
        </Button>
        <Button title="Ctrl+Shift+Z" disabled={!history?.canRedo} onClick={() => history?.redo()}>
          Redo
        </Button>
      </div>
      <div class="joined">
        <Button title="Ctrl+P" isOn={play.isOn.value} onClick={() => togglePlay(editor)}>
          {play.isOn.value ? "Stop" : "Play"}
        </Button>
        <Button
          disabled={!isLoaded}
          isOn={play.isPaused.value}
          onClick={() => play.pause(!play.isPaused.value)}
        >
          Pause
        </Button>
        <Button disabled={!isLoaded} onClick={() => notices.attempt(() => play.step())}>
          Step
        </Button>
      </div>
      <div class="end">
        <UnsavedList editor={editor} />
        <Tabs
          names={["Scene", "Animation"]}
          value={workspace.value === "scene" ? "Scene" : "Animation"}
          onChange={(name) => (workspace.value = name === "Scene" ? "scene" : "animation")}
        />
      </div>
    </header>
  );
}

function AddMenu({ editor }: { editor: Editor }) {
  const shown = editor.shown.value;
  const groups = () =>
    Object.entries(CATALOG).map(([group, recipes]) => (
      <div>
        <small>{group}</small>
        {recipes.map((recipe) => (
          <Button onClick={() => shown?.session.add(recipe, shown.pointAt())}>{recipe.name}</Button>
        ))}
      </div>
    ));
  return <Menu label="Add">{groups}</Menu>;
}

export function ViewBar({ editor }: { editor: Editor }) {
  const [view, setView] = useState<(typeof DEBUG_VIEWS)[number]>("lit");
  const stage = editor.activeStage;
  const game = editor.play.game.value;
  const isScene = editor.workspace.value === "scene";
  useEffect(() => {
    (game ?? stage)?.insight.configure({ view });
    stage?.invalidate();
  }, [view, stage, game]);

  const saveStill = async (size: string): Promise<void> => {
    const [width, height] = size.split("×").map(Number);
    const picture = await (game?.insight.capture({ width, height }) ?? stage?.still(width, height));
    if (picture)
      download(`${stemOf(editor.activeFile?.path ?? "still.png")}.png`, await pngOf(picture));
  };
  const toggle = (name: string, title: string, state?: { value: boolean }) =>
    state && (
      <Button title={title} isOn={state.value} onClick={() => (state.value = !state.value)}>
        {name}
      </Button>
    );

  return (
    <div class="bar view-bar">
      {isScene && <AddMenu editor={editor} />}
      <div class="joined">
        {TOOLS.slice(0, isScene ? 3 : 2).map(([tool, name, key]) => (
          <Button
            title={key}
            isOn={editor.tool.value === tool}
            onClick={() => (editor.tool.value = tool)}
          >
            {name}
          </Button>
        ))}
      </div>
      {toggle("Local", "Use the entity's own axes (X)", editor.isLocal)}
      {toggle("Snap", "To 0.5 m, 15° and tenths. Hold Ctrl to switch while dragging", editor.snaps)}
      <span class="gap" />
      {toggle("Grid", "Show the floor's grid", stage?.showsGrid)}
      {isScene && toggle("Joints", "Mark joints and wheels", stage?.showsJoints)}
      {isScene && toggle("Icons", "Mark lights and cameras", editor.showsMarkers)}
      {isScene &&
        toggle("Lamp", "A work light, which is no part of the scene", stage?.hasWorkLight)}
      <Choice
        label="View"
        value={view}
        options={DEBUG_VIEWS.map((name) => [
          name,
          name === "light-count" ? "light heat map" : name,
        ])}
        onChange={(name) => setView(name as typeof view)}
      />
      <Actions
        label="Still"
        options={STILLS}
        onChange={(size) => editor.notices.attempt(() => saveStill(size))}
      />
    </div>
  );
}
