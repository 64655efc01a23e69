import type { AnimationGraph, GraphLayer, GraphState, GraphTransition } from "minamo";
import { Actions, Button, Choice, Row, Section } from "../widgets/controls.tsx";
import { Check, JsonInput, NumberInput, TextInput } from "../widgets/inputs.tsx";
import { removeState, renameState, setState, setTransition } from "./graph-edits.ts";

type Condition = NonNullable<GraphTransition["when"]>[string];

interface Props {
  readonly layer: GraphLayer;
  readonly parameters: NonNullable<AnimationGraph["parameters"]>;
  readonly clips: readonly string[];
  /** Throws if the graph would be unsound. */
  write(layer: GraphLayer, gesture?: object): void;
  attempt(command: () => unknown): unknown;
}

export function StateForm({
  layer,
  parameters,
  clips,
  name,
  write,
  attempt,
}: Props & { name: string }) {
  const state = layer.states[name];
  const set = (changes: object, gesture?: object): void =>
    write(setState(layer, name, { ...state, ...changes } as GraphState), gesture);
  const axis = Object.keys(parameters).find((each) => typeof parameters[each] === "number");
  const play = (chosen: string): void => {
    const blend = {
      blend: axis ?? "",
      points: clips.slice(0, 2).map((clip, at) => ({ clip, at })),
    };
    write(
      setState(
        layer,
        name,
        chosen === "-" ? null : chosen === "+" ? blend : { clip: chosen.slice(1) },
      ),
    );
  };
  const plays = !state ? "-" : "clip" in state ? `=${state.clip}` : "+";
  const options = [
    ...clips.map((clip) => [`=${clip}`, clip] as const),
    ...(axis ? [["+", "A blend"] as const] : []),
    ["-", "Nothing"] as const,
  ];
  return (
    <Section
      title={`State ${name}`}
      onRemove={() => attempt(() => write(removeState(layer, name)))}
    >
      <Row name="name">
        <TextInput
          label={`${name} name`}
          value={name}
          onChange={(next) => write(renameState(layer, name, next))}
        />
      </Row>
      <Row name="plays">
        <Choice
          label={`${name} plays`}
          value={plays}
          options={options}
          onChange={(chosen) => attempt(() => play(chosen))}
        />
      </Row>
      {state && "blend" in state && (
        <Row name="by">
          <JsonInput
            label={`${name} blend`}
            value={state.blend}
            onChange={(blend) => set({ blend })}
          />
        </Row>
      )}
      {state && "blend" in state && (
        <Row name="points">
          <JsonInput
            label={`${name} points`}
            value={state.points}
            onChange={(points) => set({ points })}
          />
        </Row>
      )}
      {state && (
        <Row name="speed, loop">
          <TextInput
            label={`${name} speed`}
            value={String(state.speed ?? 1)}
            onChange={(text) => set({ speed: Number.isNaN(Number(text)) ? text : Number(text) })}
          />
          <Check
            label={`${name} loop`}
            value={state.loop ?? true}
            onChange={(loop) => set({ loop })}
          />
        </Row>
      )}
    </Section>
  );
}

function ConditionInput({
  name,
  condition,
  onChange,
}: {
  name: string;
  condition: Condition;
  onChange(condition: Condition, gesture?: object): void;
}) {
  if (typeof condition === "boolean")
    return <Check label={`When ${name}`} value={condition} onChange={onChange} />;
  if (typeof condition === "object" && Object.keys(condition).length !== 1)
    return <JsonInput label={`When ${name}`} value={condition} onChange={onChange} />;
  const [test, bound] =
    typeof condition === "number" ? ["is", condition] : Object.entries(condition)[0];
  const make = (kind: string, value: number): Condition =>
    kind === "is" ? value : { [kind]: value };
  return (
    <>
      <Choice
        label={`When ${name} test`}
        value={test}
        options={["above", "below", "is"]}
        onChange={(kind) => onChange(make(kind, bound))}
      />
      <NumberInput
        label={`When ${name}`}
        value={bound}
        onChange={(value, gesture) => onChange(make(test, value), gesture)}
      />
    </>
  );
}

export function TransitionForm({ layer, parameters, index, write }: Props & { index: number }) {
  const transition = layer.transitions?.[index] as GraphTransition;
  const { from = "", to, when = {}, trigger = "", after = 0, fade = 0.2 } = transition;
  const set = (changes: Partial<GraphTransition>, gesture?: object): void =>
    write(setTransition(layer, index, { ...transition, ...changes }), gesture);
  const [states, names] = [Object.keys(layer.states), Object.keys(parameters)];
  const label = `Transition ${index + 1}`;
  const addCondition = (name: string): void =>
    set({
      when: { ...when, [name]: typeof parameters[name] === "number" ? { above: 0.5 } : true },
    });
  return (
    <Section title={`${from || "any"} → ${to}`} onRemove={() => write(setTransition(layer, index))}>
      <Row name="from, to">
        <Choice
          label={`${label} from`}
          value={from}
          options={[["", "any"], ...states]}
          onChange={(name) => set({ from: name || undefined })}
        />
        <Choice
          label={`${label} to`}
          value={to}
          options={states}
          onChange={(name) => set({ to: name })}
        />
      </Row>
      {Object.entries(when).map(([name, condition]) => (
        <Row key={name} name={`when ${name}`}>
          <ConditionInput
            name={name}
            condition={condition}
            onChange={(next, gesture) => set({ when: { ...when, [name]: next } }, gesture)}
          />
          <Button
            label={`Remove condition ${name}`}
            onClick={() => set({ when: { ...when, [name]: undefined as never } })}
          >
            ✕
          </Button>
        </Row>
      ))}
      <Row name="when">
        <Actions
          label="Add condition"
          options={names.filter((name) => !(name in when))}
          onChange={addCondition}
        />
      </Row>
      <Row name="trigger">
        <Choice
          label={`${label} trigger`}
          value={trigger}
          options={[["", "None"], ...names.filter((name) => typeof parameters[name] === "boolean")]}
          onChange={(name) => set({ trigger: name || undefined })}
        />
      </Row>
      <Row name="rounds, fade">
        <NumberInput
          label={`${label} after`}
          value={after}
          min={0}
          onChange={(value, gesture) => set({ after: value || undefined }, gesture)}
        />
        <NumberInput
          label={`${label} fade`}
          value={fade}
          min={0}
          onChange={(value, gesture) => set({ fade: value }, gesture)}
        />
      </Row>
    </Section>
  );
}
