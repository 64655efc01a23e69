import { useRef, useState } from "preact/hooks";
import type { Editor } from "../editor-state.ts";
import { type FileKind, kindOf } from "../files/project.ts";
import { droppedFiles } from "../files/transfer.ts";
import { Button } from "../widgets/controls.tsx";
import { FILE_TYPE } from "../widgets/drag.ts";

const MOST_SHOWN = 300;
const ORDER: FileKind[] = ["scene", "model", "motion", "sky", "image", "sound"];
const USES: Partial<Record<FileKind, string>> = {
  scene: "Double-click to open it. Drag it into the viewport to use it as a prefab.",
  model: "Drag it into the viewport, or double-click to add it.",
  motion: "Double-click to open it.",
  sky: "Double-click to add it.",
  sound: "Drag it into the viewport.",
};

const sizeText = (bytes: number): string =>
  bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} KB` : `${(bytes / 1e6).toFixed(1)} MB`;

export function Assets({ editor }: { editor: Editor }) {
  const [search, setSearch] = useState("");
  const chooser = useRef<HTMLInputElement>(null);
  const { project, notices } = editor;
  const { files, uploadLimit } = project.info.value;
  const found = ORDER.flatMap((kind) =>
    files.filter(
      ({ path }) => kindOf(path) === kind && path.toLowerCase().includes(search.toLowerCase()),
    ),
  );

  const use = (path: string): unknown => {
    if (kindOf(path) === "scene") return editor.openScene(path);
    if (kindOf(path) === "motion") return editor.openModel(path);
    return editor.session?.place(path, editor.shown.value?.pointAt() ?? [0, 0, 0]);
  };
  const importChosen = (input: HTMLInputElement): void => {
    const uploads = Array.from(input.files ?? [], (file) => ({ path: file.name, file }));
    input.value = "";
    notices.attempt(() => editor.import(uploads));
  };

  return (
    <section
      class="assets"
      aria-label="Assets"
      onDrop={({ dataTransfer }) =>
        notices.attempt(async () => dataTransfer && editor.import(await droppedFiles(dataTransfer)))
      }
    >
      <div class="bar">
        <input
          type="search"
          aria-label="Search files"
          placeholder="Search files"
          onInput={(event) => setSearch(event.currentTarget.value)}
        />
        <Button onClick={() => chooser.current?.click()}>Import…</Button>
        <input
          type="file"
          multiple
          hidden
          ref={chooser}
          onChange={(event) => importChosen(event.currentTarget)}
        />
        <small>or drop files here, of up to {uploadLimit / 2 ** 20} MiB each</small>
      </div>
      <div class="cards">
        {found.slice(0, MOST_SHOWN).map(({ path, size, stamp }) => (
          <button
            type="button"
            key={path}
            class={`card ${kindOf(path)}`}
            title={`${path}\n${USES[kindOf(path) as FileKind] ?? "Choose it in a material."}`}
            draggable
            onDragStart={(event) => event.dataTransfer?.setData(FILE_TYPE, path)}
            onDblClick={() => notices.attempt(() => use(path))}
            onKeyDown={({ key }) => key === "Enter" && notices.attempt(() => use(path))}
          >
            {kindOf(path) === "image" ? (
              <img alt="" loading="lazy" src={`${project.addressOf(path)}?${stamp}`} />
            ) : (
              <i class="sign" />
            )}
            <span>{editor.unsaved.marked(path, path.replace(/^.*\//, ""))}</span>
            <small>
              {path.replace(/[^/]*$/, "")} {sizeText(size)}
            </small>
          </button>
        ))}
        {found.length > MOST_SHOWN && (
          <p class="hint">Search to find the other {found.length - MOST_SHOWN}.</p>
        )}
      </div>
    </section>
  );
}
