import { builtInName } from "minamo/editing";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Editor } from "../editor-state.ts";
import { indexOf } from "../scene/document.ts";
import type { SceneSession } from "../scene/scene-session.ts";
import { type Row, treeRows } from "../scene/tree-rows.ts";
import { ENTITY_TYPE } from "../widgets/drag.ts";

const ROW_HEIGHT = 22;
/** Only so many rows are in the page at once: enough to fill the window. */
const windowRows = (): number => Math.ceil(window.innerHeight / ROW_HEIGHT);

const KINDS: [RegExp, string][] = [
  [/^Camera$/, "camera"],
  [/Light$|^Sky$/, "light"],
  [/^(Water|Mirror)$/, "water"],
  [/^(Model|MeshRenderer)$/, "mesh"],
];

function kindOf({ entry }: Row): string {
  if (!entry) return "part";
  if (entry.prefab) return "prefab";
  const names = Object.keys(entry.components ?? {}).flatMap((written) => {
    const name = written.replace("minamo:", "");
    return builtInName(name) === written ? [name] : [];
  });
  return KINDS.find(([pattern]) => names.some((name) => pattern.test(name)))?.[1] ?? "group";
}

export function Tree({ editor, session }: { editor: Editor; session: SceneSession }) {
  const [search, setSearch] = useState("");
  const [first, setFirst] = useState(0);
  const [dropTarget, setDropTarget] = useState<string | undefined>(undefined);
  const list = useRef<HTMLDivElement>(null);
  const { scene, mirror } = session;
  const [expanded, selection, revision] = [
    session.expanded.value,
    session.selection.value,
    session.revision.value,
  ];
  // The scene is left out of what it depends on: the revision follows every change to that.
  const rows = useMemo(
    () => treeRows(scene, expanded, search, (path) => mirror.partsUnder(path)),
    [session, revision, expanded, search],
  );
  const selected = useMemo(() => new Set(selection), [selection]);
  const active = selection.at(-1);
  const activeIndex = (): number => rows.findIndex(({ path }) => path === active);

  useEffect(() => {
    const [element, top] = [list.current, activeIndex() * ROW_HEIGHT];
    if (element && top >= 0)
      element.scrollTop = Math.min(
        top,
        Math.max(element.scrollTop, top + ROW_HEIGHT - element.clientHeight),
      );
  }, [active, rows.length]);

  const setOpen = (path: string, isOpen: boolean): void => {
    session.expanded.value = isOpen
      ? expanded.union(new Set([path]))
      : expanded.difference(new Set([path]));
  };
  const choose = (
    index: number,
    { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent,
  ): void => {
    const anchor = shiftKey && activeIndex() >= 0 ? activeIndex() : index;
    const range = rows
      .slice(Math.min(anchor, index), Math.max(anchor, index) + 1)
      .map(({ path }) => path);
    if (ctrlKey || metaKey) session.toggle(rows[index].path);
    else
      session.select(
        [...new Set([...(shiftKey ? selection : []), ...range])]
          .filter((path) => path !== rows[index].path)
          .concat(rows[index].path),
      );
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step && rows[activeIndex() + step]) choose(activeIndex() + step, event);
    if (active && /^Arrow(Left|Right)$/.test(event.key))
      setOpen(active, event.key === "ArrowRight");
    if (event.key.startsWith("Arrow")) event.preventDefault();
  };
  const drop = (event: DragEvent, parent?: string): void => {
    event.stopPropagation();
    event.preventDefault();
    setDropTarget(undefined);
    const path = event.dataTransfer?.getData(ENTITY_TYPE);
    if (path && path !== parent)
      editor.notices.attempt(() =>
        session.reparent(selected.has(path) ? selection : [path], parent),
      );
  };

  const item = (row: Row, index: number) => {
    const { path } = row;
    const isBranch = indexOf(scene).children.has(path) || mirror.partsUnder(path).length > 0;
    const isOpen = expanded.has(path) || search !== "";
    const onClick = (event: MouseEvent): void => {
      if ((event.target as Element).matches(".twist")) setOpen(path, !isOpen);
      else choose(index, event);
    };
    return (
      // biome-ignore lint/a11y/useKeyWithClickEvents: the tree around it takes the keys.
      <div
        key={path}
        role="treeitem"
        tabIndex={-1}
        aria-level={row.depth + 1}
        aria-selected={selected.has(path)}
        aria-expanded={isBranch ? isOpen : undefined}
        class={`${kindOf(row)} ${dropTarget === path ? "target" : ""}`}
        style={{ top: `${index * ROW_HEIGHT}px`, paddingLeft: `${row.depth * 14}px` }}
        draggable
        onClick={onClick}
        onDblClick={() => editor.shown.value?.focus([path])}
        onDragStart={(event) => event.dataTransfer?.setData(ENTITY_TYPE, path)}
        onDragEnter={() => setDropTarget(path)}
        onDragEnd={() => setDropTarget(undefined)}
        onDrop={(event) => drop(event, path)}
      >
        <i class="twist" />
        <i class="sign" />
        {row.name}
      </div>
    );
  };

  const start = Math.max(0, Math.min(first, rows.length - windowRows()));
  return (
    <>
      <input
        type="search"
        aria-label="Search entities"
        placeholder={`Search ${scene.entities.length} entities`}
        value={search}
        onInput={(event) => setSearch(event.currentTarget.value)}
      />
      <div
        class="tree"
        role="tree"
        aria-multiselectable
        tabIndex={0}
        ref={list}
        onKeyDown={onKeyDown}
        onDrop={(event) => drop(event)}
        onScroll={(event) => setFirst(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))}
      >
        <div style={{ height: `${(rows.length + 1) * ROW_HEIGHT}px` }}>
          {rows.slice(start, start + windowRows()).map((row, at) => item(row, start + at))}
        </div>
      </div>
    </>
  );
}
