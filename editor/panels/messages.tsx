import { useRef } from "preact/hooks";
import type { Editor } from "../editor-state.ts";
import { type Problem, problemsOf } from "../problems.ts";
import { Button } from "../widgets/controls.tsx";
import { UnsavedButtons } from "./unsaved.tsx";

export function Problems({
  editor,
  problems = problemsOf(editor),
}: {
  editor: Editor;
  problems?: Problem[];
}) {
  if (problems.length === 0) return <p class="hint">There are none.</p>;
  return (
    <ul class="problems" aria-label="Problems">
      {problems.slice(0, 200).map(({ path, message }) => (
        <li>
          {path && <Button onClick={() => editor.session?.select([path])}>{path}</Button>} {message}
        </li>
      ))}
    </ul>
  );
}

/** What waits for the user's decision. */
export function Banners({ editor }: { editor: Editor }) {
  const { codeVersion } = editor.project.info.value;
  const loadedVersion = useRef(codeVersion).current;
  const { notices, openFiles, storage } = editor;
  const rivals = editor.unsaved.all.filter(
    ({ path, draft }) => draft && openFiles.some((file) => file.path === path),
  );
  return (
    <div class="banners">
      {storage.drafts.fault.value && (
        <p role="alert">
          This browser cannot keep unsaved work, so save before you leave. It says:{" "}
          {storage.drafts.fault.value}
        </p>
      )}
      {rivals.map((work) => (
        <p>
          {work.holder === "another tab"
            ? `Another tab has unsaved work in ${work.path}.`
            : `There is another unsaved version of ${work.path}.`}
          <UnsavedButtons editor={editor} work={work} />
        </p>
      ))}
      {openFiles
        .filter((file) => file.hasConflict.value)
        .map((file) => (
          <p role="alert">
            {file.path} has changed on disk, or is gone.
            <Button
              title="Yours will be one undo away"
              onClick={() => notices.attempt(() => editor.takeFromDisk(file))}
            >
              Load the file
            </Button>
            <Button onClick={() => notices.attempt(() => editor.overwrite(file))}>
              Overwrite it with mine
            </Button>
            <Button
              title="Saves yours under a new name"
              onClick={() => notices.attempt(() => editor.keepBoth(file))}
            >
              Keep both
            </Button>
          </p>
        ))}
      {codeVersion !== loadedVersion && (
        <p>
          The game's code has changed. Reload to edit its new components; unsaved work is kept.
          <Button onClick={() => location.reload()}>Reload</Button>
        </p>
      )}
    </div>
  );
}

export function Toasts({ editor: { notices } }: { editor: Editor }) {
  return (
    <div class="toasts">
      {notices.shown.value.map((notice) => (
        <p key={notice.text} role={notice.isError ? "alert" : "status"}>
          <span>{notice.text}</span>
          {notice.isError && (
            <Button label="Dismiss" onClick={() => notices.dismiss(notice)}>
              ✕
            </Button>
          )}
        </p>
      ))}
    </div>
  );
}
