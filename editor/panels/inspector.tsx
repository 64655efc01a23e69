import { Assets, MeshRenderer, Transform } from "minamo";
import { type AnyComponent, builtInName, isScript, listComponents } from "minamo/editing";
import { fileNameOf } from "minamo/extend";
import { useState } from "preact/hooks";
import type { Editor } from "../editor-state.ts";
import type { FileKind } from "../files/project.ts";
import { componentsAt, type Fields, indexOf, partOf } from "../scene/document.ts";
import { addAsset, changeComponents, shareAsset } from "../scene/edits.ts";
import type { SceneSession } from "../scene/scene-session.ts";
import { Button, Menu, Row, Section } from "../widgets/controls.tsx";
import { JsonInput, TextInput } from "../widgets/inputs.tsx";
import { AssetEditor } from "./asset-editor.tsx";
import type { Change } from "./asset-picker.tsx";
import { FieldRow } from "./field-row.tsx";

/** They are edited elsewhere, or kept by the engine. */
const UNLISTED = new Set([
  "Name",
  "Parent",
  "Animator.layers",
  "GraphAnimator.playing",
  "Water.splashes",
  "Biped.feet",
  "RagdollPart",
  ...["lift", "yaw", "roll", "isMounted", "mountedAt", "mountedTurn"].map(
    (name) => `Wheel.${name}`,
  ),
]);
const FILES: Record<string, FileKind[]> = {
  Model: ["model"],
  Environment: ["sky", "image"],
  AudioSource: ["sound"],
};

const isUnlisted = (type: AnyComponent | undefined, name = type?.name): boolean =>
  Boolean(type?.isBuiltIn && name && UNLISTED.has(name));

interface Props {
  readonly editor: Editor;
  readonly session: SceneSession;
}

function ComponentForm({
  editor,
  session,
  type,
  values,
}: Props & { type: AnyComponent; values: Fields }) {
  const { mirror } = session;
  const title = fileNameOf(type);
  const holders = (): string[] =>
    session.selection.value.filter((path) => mirror.world.has(mirror.entityOf(path), type));
  const rows = Object.entries(type.schema).map(([name, field]) => {
    if (isUnlisted(type, `${type.name}.${name}`) || type.options.inPlay?.includes(name))
      return null;
    const onChange: Change = (update, options) => {
      const fieldsOf = (path: string): Fields => ({
        [name]: update(mirror.componentsOf(path)[title][name]),
      });
      session.setFields(holders(), title, fieldsOf, options);
    };
    const suggestions =
      name === "src" ? editor.project.pathsOf(...(FILES[type.name] ?? [])) : undefined;
    return (
      <FieldRow
        key={name}
        {...{ session, name, field, onChange, suggestions }}
        label={`${title} ${name}`}
        value={values[name]}
      />
    );
  });
  const remove = () => session.removeComponent(holders(), title);
  return (
    <Section title={title} onRemove={type === Transform ? undefined : remove}>
      {rows}
    </Section>
  );
}

/** A component that the game does not have, or that cannot be used as it stands. */
function RawForm({
  session,
  path,
  name,
  values,
}: {
  session: SceneSession;
  path: string;
  name: string;
  values: unknown;
}) {
  const write = (fields: Fields | undefined): void =>
    session.edit(changeComponents(session.scene, [path], () => ({ [name]: fields })));
  return (
    <Section title={name} onRemove={() => write(undefined)}>
      <Row name={listComponents().has(name) ? "as written" : "unknown"}>
        <JsonInput label={name} value={values} onChange={write} />
      </Row>
    </Section>
  );
}

function ComponentList({ session, held }: { session: SceneSession; held: object }) {
  const [search, setSearch] = useState("");
  const offered = [...listComponents()]
    .filter(
      ([name, type]) =>
        !isUnlisted(type) &&
        !Object.hasOwn(held, name) &&
        name.toLowerCase().includes(search.toLowerCase()),
    )
    .map(([name, type]) => ({ name, isOwn: isScript(type) }))
    .sort((a, b) => Number(b.isOwn) - Number(a.isOwn) || a.name.localeCompare(b.name));
  return (
    <>
      <input
        type="search"
        aria-label="Search components"
        placeholder="Search"
        onInput={(event) => setSearch(event.currentTarget.value)}
      />
      {offered.map(({ name, isOwn }) => (
        <Button
          key={name}
          class={isOwn ? "script" : ""}
          onClick={() => session.setFields(session.selection.value, name, () => ({}))}
        >
          {name}
        </Button>
      ))}
    </>
  );
}

/** Gives a model's mesh a material of the scene's, which starts as a copy of its own. */
function copyMaterial(session: SceneSession, path: string): void {
  const { mirror } = session;
  const { material } = mirror.world.get(mirror.entityOf(path), MeshRenderer);
  if (!material) return;
  let { scene } = session;
  const entry = mirror.copyMaterial(material, (texture) => {
    const [withTexture, id] = shareAsset(scene, `${material.values.name} texture`, texture);
    scene = withTexture;
    return id;
  });
  const [withCopy, id] = addAsset(scene, material.values.name, entry);
  session.setFields([path], builtInName("MeshRenderer"), () => ({ material: id }), {
    scene: withCopy,
  });
}

function Commands({
  editor,
  session,
  path,
  held,
}: Props & { path: string; held: Record<string, Fields> }) {
  const { mirror } = session;
  const run = (command: () => unknown) => () => editor.notices.attempt(command);
  const prefab = indexOf(session.scene).byId.get(path)?.prefab;
  const model = mirror.world
    .resource(Assets)
    .getModel(String(held[builtInName("Model")]?.src ?? ""));
  const hasJoints = Boolean(model?.skeleton.names.length);
  const meshes = [path];
  for (const each of meshes)
    meshes.push(...(held[builtInName("MeshRenderer")] ? [] : mirror.partsUnder(each)));
  const dry = meshes.filter((each) => mirror.world.has(mirror.entityOf(each), MeshRenderer));
  const makePrefab = async (): Promise<void> =>
    editor.notices.tell(
      `Wrote ${await session.makePrefab(path, String(held[builtInName("Name")]?.value || path))}`,
    );
  return (
    <div class="commands">
      {prefab && (
        <Button title={prefab} onClick={run(() => editor.openScene(prefab))}>
          Open prefab
        </Button>
      )}
      {!prefab && !partOf(path) && <Button onClick={run(makePrefab)}>Make prefab</Button>}
      {dry.length > 0 && !held[builtInName("Water")] && (
        <Button onClick={() => session.setFields(dry, builtInName("Water"), () => ({}))}>
          Make this mesh water
        </Button>
      )}
      {held[builtInName("MeshRenderer")]?.material === "" && (
        <Button onClick={() => copyMaterial(session, path)}>Edit material</Button>
      )}
      {hasJoints && (
        <Button onClick={run(() => editor.openModel(String(held[builtInName("Model")].src)))}>
          Animate
        </Button>
      )}
      {held[builtInName("Camera")] && (
        <Button onClick={() => editor.shown.value?.lookThrough(mirror.entityOf(path))}>
          Look through
        </Button>
      )}
    </div>
  );
}

export function Inspector({ editor, session }: Props) {
  const selection = session.revision.value ? session.selection.value : [];
  const path = selection.at(-1);
  if (!path) return <p class="hint">Select an entity in the tree or the viewport.</p>;
  const types = listComponents();
  const written = componentsAt(session.scene, path);
  const held = session.mirror.componentsOf(path);
  if (editor.shown.value?.isMarked(path) && !written[builtInName("Outline")])
    delete held[builtInName("Outline")];
  const fault = session.mirror.problems.find((problem) => problem.path === path);
  const reports = editor.shown.value?.reports.value.filter((each) => each.path === path) ?? [];
  const rank = (name: string): string => `${Number(name !== builtInName("Transform"))}${name}`;
  const names = Object.keys(held)
    .filter((name) => !isUnlisted(types.get(name)))
    .sort((a, b) => rank(a).localeCompare(rank(b)));
  const raw = Object.entries(written).filter(([name]) => fault || !types.has(name));
  const { mesh, material } = held[builtInName("MeshRenderer")] ?? {};

  return (
    <div class="inspector" key={path}>
      <header>
        <TextInput
          label="Name"
          value={String(held[builtInName("Name")]?.value ?? "")}
          placeholder={path}
          onChange={(value) => session.setFields([path], builtInName("Name"), () => ({ value }))}
        />
        <small title="Its id">{selection.length > 1 ? `${selection.length} selected` : path}</small>
      </header>
      {fault && (
        <p class="fault" role="alert">
          {fault.message}
        </p>
      )}
      {reports.map(({ message }) => (
        <p class="fault">{message}</p>
      ))}
      <Commands {...{ editor, session, path, held }} />
      {!fault &&
        names.map((name) => (
          <ComponentForm
            key={name}
            {...{ editor, session }}
            type={types.get(name) as AnyComponent}
            values={held[name]}
          />
        ))}
      {raw.map(([name, values]) => (
        <RawForm key={name} {...{ session, path, name, values }} />
      ))}
      <Menu label="Add component">{() => <ComponentList session={session} held={held} />}</Menu>
      {[mesh, material].map(
        (id) => Boolean(id) && <AssetEditor session={session} id={String(id)} />,
      )}
    </div>
  );
}
