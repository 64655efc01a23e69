import type { ComponentChildren } from "preact";
import { useEffect, useErrorBoundary } from "preact/hooks";
import type { Editor } from "../editor-state.ts";
import { messageOf } from "../notices.ts";

interface Props {
  readonly editor: Editor;
  readonly name: string;
  readonly children: ComponentChildren;
}

/** A panel that cannot show some value says so, and tries again after an edit or a new selection. */
export function Contained({ editor, name, children }: Props) {
  const [error, retry] = useErrorBoundary();
  const { session, activeFile, brokenPanels, dock, model } = editor;
  const message = error && `The ${name} cannot be shown: ${messageOf(error)}`;
  const shown = [session?.revision.value, session?.selection.value, activeFile?.value];
  useEffect(() => {
    if (error) retry();
  }, [...shown, dock.value, model.value?.mode.value]);
  useEffect(() => {
    if (!message) return undefined;
    brokenPanels.value = [...brokenPanels.peek(), message];
    return () => (brokenPanels.value = brokenPanels.peek().filter((each) => each !== message));
  }, [message]);
  return message ? <p class="fault">{message}</p> : children;
}
