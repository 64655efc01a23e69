import type { Field } from "minamo/editing";
import { stemOf } from "../files/project.ts";
import { PRIMITIVES } from "../scene/catalog.ts";
import type { Fields, Scene } from "../scene/document.ts";
import { addAsset, shareAsset } from "../scene/edits.ts";
import type { SceneSession } from "../scene/scene-session.ts";
import { Choice } from "../widgets/controls.tsx";

/** `update` is given each edited entity's own value. `scene` holds any asset that the new one needs. */
export type Change = (
  update: (old: unknown) => unknown,
  options?: { gesture?: object; scene?: Scene },
) => void;

interface Props {
  readonly session: SceneSession;
  readonly label: string;
  readonly field: Field;
  readonly value: unknown;
  readonly onChange: Change;
}

function offersFor(
  kind: string,
  session: SceneSession,
): [text: string, hint: string, entry: Fields][] {
  if (kind === "Material") return [["New material", "material", { type: "Material" }]];
  if (kind === "Mesh")
    return Object.entries(PRIMITIVES).map(([name, entry]) => [
      `New ${name.toLowerCase()}`,
      name,
      entry,
    ]);
  const images = kind === "Texture" ? session.storage.project.pathsOf("image") : [];
  return images.map((src) => [src, stemOf(src), { type: "Texture", src }]);
}

export function AssetPicker({ session, label, field, value, onChange }: Props) {
  const kind = /Mesh|Material|Texture/.exec(field.expected)?.[0] ?? "named";
  const known = Object.entries(session.scene.assets ?? {}).filter(
    ([, { type }]) => type === "named" || String(type).endsWith(kind),
  );
  const offers = offersFor(kind, session);
  const choose = (chosen: string): void => {
    const [source, key] = [chosen[0], chosen.slice(1)];
    if (source !== "+") {
      onChange(() => (source === "=" ? key : null));
      return;
    }
    const [, hint, entry] = offers[Number(key)];
    const [scene, id] = (kind === "Texture" ? shareAsset : addAsset)(session.scene, hint, entry);
    onChange(() => id, { scene });
  };
  const options: [string, string][] = [
    ...(value === "" ? [["=", "The model's own"] as [string, string]] : []),
    ["-", "None"],
    ...known.map(([id]): [string, string] => [`=${id}`, id]),
    ...offers.map(([text], index): [string, string] => [`+${index}`, text]),
  ];
  return (
    <Choice
      label={label}
      value={value === null ? "-" : `=${value}`}
      options={options}
      onChange={choose}
    />
  );
}
