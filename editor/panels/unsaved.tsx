import type { Editor } from "../editor-state.ts";
import type { Unsaved } from "../unsaved-work.ts";
import { Button, Menu } from "../widgets/controls.tsx";

const TIME = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });

function whereIs({ draft }: Unsaved): string {
  if (!draft) return "open";
  const place = { "this tab": "not open", "another tab": "in another tab", nobody: "recovered" };
  return place[draft.holder] + (draft.since ? `, from ${TIME.format(draft.since)}` : "");
}

/** Open and Discard, for work that no other tab has. */
export function UnsavedButtons({ editor, work }: { editor: Editor; work: Unsaved }) {
  const { notices, unsaved } = editor;
  const discard = (): unknown =>
    (work.file || confirm(`Discard this unsaved work in ${work.path}? It cannot be undone.`)) &&
    unsaved.discard(work);
  if (work.holder === "another tab") return null;
  return (
    <>
      <Button onClick={() => notices.attempt(() => unsaved.open(work))}>Open</Button>
      <Button onClick={() => notices.attempt(discard)}>Discard</Button>
    </>
  );
}

export function UnsavedList({ editor }: { editor: Editor }) {
  const { all } = editor.unsaved;
  const rows = () => (
    <ul class="unsaved" aria-label="Unsaved work">
      {all.map((work) => (
        <li>
          <span>
            {work.path} <small>{whereIs(work)}</small>
          </span>
          <UnsavedButtons editor={editor} work={work} />
        </li>
      ))}
    </ul>
  );
  return all.length > 0 ? <Menu label={`Unsaved (${all.length})`}>{rows}</Menu> : null;
}
