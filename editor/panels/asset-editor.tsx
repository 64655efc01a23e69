// A material, a texture or a primitive mesh of the scene. Every entity that uses it changes with it.
import {
  fileValue,
  listSurfaces,
  materialSchema,
  type Schema,
  textureSchema,
} from "minamo/editing";
import { PRIMITIVES } from "../scene/catalog.ts";
import type { Fields } from "../scene/document.ts";
import { defined, setAsset } from "../scene/edits.ts";
import type { SceneSession } from "../scene/scene-session.ts";
import { Actions, Row, Section } from "../widgets/controls.tsx";
import { NumberInput } from "../widgets/inputs.tsx";
import type { Change } from "./asset-picker.tsx";
import { FieldRow } from "./field-row.tsx";

type Options = Parameters<Change>[1];
type Layer = Record<string, Fields>;

interface FormProps {
  readonly session: SceneSession;
  readonly owner: string;
  readonly schema: Schema;
  readonly values: Fields;
  onChange(values: Fields, options: Options): void;
}

function Form({ session, owner, schema, values, onChange }: FormProps) {
  const rows = Object.entries(schema).map(([name, field]) => {
    if (name === "surface") return null;
    const usual = fileValue(field, field.default);
    const isSound = field.kind === "asset" || fileValue(field, values[name]) !== undefined;
    const value = isSound ? (values[name] ?? usual) : usual;
    const change: Change = (update, options) => {
      const next = update(value);
      const isUsual = JSON.stringify(next) === JSON.stringify(usual);
      onChange(defined({ ...values, [name]: isUsual ? undefined : next }), options);
    };
    return (
      <FieldRow
        key={name}
        {...{ session, name, field, value }}
        label={`${owner} ${name}`}
        onChange={change}
      />
    );
  });
  return <>{rows}</>;
}

export function AssetEditor({ session, id }: { session: SceneSession; id: string }) {
  const entry = session.scene.assets?.[id];
  const write = (values: Fields, { scene = session.scene, gesture }: Options = {}): void =>
    session.edit(setAsset(scene, id, values), gesture);
  const form = { session, values: entry ?? {}, onChange: write };

  if (entry?.type === "Texture") {
    return (
      <Section title={`Texture ${id}`}>
        <Form {...form} owner={id} schema={textureSchema} />
      </Section>
    );
  }
  const primitive = Object.values(PRIMITIVES).find(({ type }) => type === entry?.type);
  if (entry && primitive) {
    const sizes = Object.entries({ ...primitive, ...entry }).filter(([name]) => name !== "type");
    return (
      <Section title={`Mesh ${id}`}>
        {sizes.map(([name, size]) => (
          <Row key={name} name={name}>
            <NumberInput
              label={`Mesh ${name}`}
              value={Number(size)}
              min={name === "segments" ? 1 : 0}
              isWhole={name === "segments"}
              onChange={(next, gesture) => write({ ...entry, [name]: next }, { gesture })}
            />
          </Row>
        ))}
      </Section>
    );
  }
  if (entry?.type !== "Material") return null;

  const layers = (Array.isArray(entry.surface) ? entry.surface : []) as Layer[];
  const setLayers = (surface: Layer[], options?: Options): void =>
    write({ ...entry, surface: surface.length > 0 ? surface : undefined }, options);
  const used = [entry, ...layers.flatMap((layer) => Object.values(layer))].flatMap((each) =>
    Object.values(each ?? {}),
  );
  const textures = [...new Set(used)].filter(
    (each) => session.scene.assets?.[String(each)]?.type === "Texture",
  );
  return (
    <>
      <Section title={`Material ${id}`}>
        <Form {...form} owner="Material" schema={materialSchema} />
        <Row name="surface">
          <Actions
            label="Add layer"
            options={[...listSurfaces().keys()].sort()}
            onChange={(name) => setLayers([...layers, { [name]: {} }])}
          />
        </Row>
      </Section>
      {layers.flatMap((layer, index) =>
        Object.entries(layer).map(([name, values]) => (
          <Section title={`Layer ${name}`} onRemove={() => setLayers(layers.toSpliced(index, 1))}>
            <Form
              session={session}
              owner={name}
              schema={listSurfaces().get(name)?.schema ?? {}}
              values={values ?? {}}
              onChange={(next, options) =>
                setLayers(layers.with(index, { ...layer, [name]: next }), options)
              }
            />
          </Section>
        )),
      )}
      {textures.map((texture) => (
        <AssetEditor session={session} id={String(texture)} />
      ))}
    </>
  );
}
