import type { Editor } from "./editor-state.ts";

export interface Problem {
  /** Of the scene's entity that it is about. */
  readonly path?: string;
  readonly message: string;
}

export function problemsOfModel({ model: { value: session } }: Editor): Problem[] {
  return (session?.problems.value ?? []).map((message) => ({
    message: `In Animation: ${message.replace(/\bentity \d+/, "the figure")}`,
  }));
}

/** Everything that is wrong: in the scene, the game's code, the open model and the latest run. */
export function problemsOf(editor: Editor): Problem[] {
  const { session, shown, play, project, unopened, brokenPanels } = editor;
  const ofScene = [
    ...(session?.revision.value ? session.mirror.problems : []),
    ...(shown.value?.reports.value ?? []).map(({ path, message }) => ({ path, message })),
  ];
  const others = [
    ...project.info.value.errors,
    ...(unopened.value ? [unopened.value.message] : []),
    ...brokenPanels.value,
  ];
  const isNews = ({ message }: Problem): boolean =>
    !ofScene.some((known) => message.endsWith(known.message));
  const ofPlay = play.problems.value
    .filter(isNews)
    .map(({ path, message }) => ({ path, message: `In play: ${message}` }));
  return [
    ...ofScene,
    ...others.map((message) => ({ message })),
    ...problemsOfModel(editor),
    ...ofPlay,
  ];
}
