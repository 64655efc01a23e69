import { useSignal } from "@preact/signals";
import {
  type AnimationGraph,
  addClip,
  defineAnimationGraph,
  GraphAnimator,
  type GraphLayer,
  getGraphState,
  setParameter,
  setPosition,
} from "minamo";
import { builtInName } from "minamo/editing";
import { useEffect, useState } from "preact/hooks";
import type { Editor } from "../editor-state.ts";
import { nameOf } from "../scene/document.ts";
import type { SceneSession } from "../scene/scene-session.ts";
import { Actions, Button, Choice, Row, Section } from "../widgets/controls.tsx";
import { Check, JsonInput, NumberInput, TextInput } from "../widgets/inputs.tsx";
import { GraphDiagram } from "./graph-diagram.tsx";
import { addState, setTransition } from "./graph-edits.ts";
import { StateForm, TransitionForm } from "./graph-forms.tsx";
import type { ModelSession } from "./model-session.ts";

type Parameters = NonNullable<AnimationGraph["parameters"]>;

interface Props {
  readonly editor: Editor;
  readonly session: ModelSession;
}

/** Plays the graph on the figure, and gives its states and parameters as they change. */
function usePreview(session: ModelSession, graph: AnimationGraph) {
  const { stage, entity, model, clips } = session;
  const live = useSignal<{ states: string[]; parameters: Parameters }>({
    states: [],
    parameters: {},
  });
  useEffect(() => {
    const { world } = stage;
    for (const clip of clips) addClip(model, clip);
    const parameters = Object.entries(live.peek().parameters).filter(
      ([name]) => name in (graph.parameters ?? {}),
    );
    world.add(
      entity,
      GraphAnimator({ graph, parameters: Object.fromEntries(parameters), playing: [] }),
    );
    stage.animate = (seconds) => {
      setPosition(world, entity, 0, 0, 0);
      const states = [graph, ...(graph.layers ?? [])].map((_, layer) =>
        getGraphState(world, entity, layer),
      );
      const now = { states, parameters: world.get(entity, GraphAnimator).parameters };
      if (JSON.stringify(now) !== JSON.stringify(live.peek())) live.value = now;
      return seconds;
    };
    return () => {
      stage.animate = undefined;
      world.remove(entity, GraphAnimator);
      session.forgetProblems();
    };
  }, [JSON.stringify(graph), clips]);
  return live.value;
}

function GraphEditor({
  editor,
  session,
  graph,
  write,
}: Props & { graph: AnimationGraph; write(graph: AnimationGraph, gesture?: object): void }) {
  const [chosenLayer, setLayer] = useState(0);
  const live = usePreview(session, graph);
  const { parameters = {}, layers = [] } = graph;
  const index = Math.min(chosenLayer, layers.length);
  const layer = index === 0 ? graph : layers[index - 1];
  const clips = session.clips.map(({ name }) => name);
  const attempt = (command: () => unknown) => editor.notices.attempt(command);
  const writeLayer = (next: GraphLayer, gesture?: object): void =>
    write(index === 0 ? next : { ...graph, layers: layers.with(index - 1, next) }, gesture);
  const shared = { layer, parameters, clips, write: writeLayer, attempt };
  const setParameters = (changes: object): void =>
    write({ ...graph, parameters: { ...parameters, ...changes } });
  const adder = (kind: string, initial: number | boolean) => (
    <TextInput
      label={`New ${kind}`}
      value=""
      placeholder={`New ${kind}`}
      onChange={(name) => setParameters({ [name.trim()]: initial })}
    />
  );

  const control = (name: string) => {
    const value = live.parameters[name] ?? parameters[name];
    const tryOut = (next: number | boolean): void =>
      setParameter(session.stage.world, session.entity, name, next);
    return (
      <Row key={name} name={name}>
        {typeof value === "boolean" ? (
          <Check label={`Try ${name}`} value={value} onChange={tryOut} />
        ) : (
          <NumberInput label={`Try ${name}`} value={value} onChange={tryOut} />
        )}
        <Button
          label={`Remove ${name}`}
          onClick={() => attempt(() => setParameters({ [name]: undefined }))}
        >
          ✕
        </Button>
      </Row>
    );
  };

  return (
    <>
      <GraphDiagram layer={layer} active={live.states[index]} />
      <Section title="Parameters to try">
        {Object.keys(parameters).map(control)}
        <Row name="add">
          {adder("number", 0)}
          {adder("switch", false)}
        </Row>
      </Section>
      <div class="commands">
        <Actions
          label="Add state"
          options={clips}
          onChange={(clip) => writeLayer(addState(layer, clip))}
        />
        <Actions
          label="Add transition to"
          options={Object.keys(layer.states)}
          onChange={(to) =>
            writeLayer(setTransition(layer, layer.transitions?.length ?? 0, { to, after: 1 }))
          }
        />
        {layers.length > 0 && (
          <Choice
            label="Layer"
            value={String(index)}
            options={[graph, ...layers].map((_, at) => [String(at), `Layer ${at}`])}
            onChange={(at) => setLayer(Number(at))}
          />
        )}
      </div>
      {Object.keys(layer.states).map((name) => (
        <StateForm key={name} {...shared} name={name} />
      ))}
      {layer.transitions?.map((_, at) => (
        <TransitionForm {...shared} index={at} />
      ))}
      <Section title="All of it, with layers and events">
        <JsonInput label="Graph as JSON" value={graph} onChange={write} />
      </Section>
    </>
  );
}

/** A graph is the `GraphAnimator` of one of the scene's entities, and is saved with the scene. */
export function GraphPanel({ editor, session, scene }: Props & { scene: SceneSession }) {
  const { src } = session.model;
  const users = scene.scene.entities.filter(
    ({ components }) => components?.[builtInName("Model")]?.src === src,
  );
  const user = users.find(({ id }) => scene.selection.value.includes(id)) ?? users[0];
  if (!user) {
    return (
      <p class="hint">
        A graph belongs to an entity.{" "}
        <Button onClick={() => scene.place(src, [0, 0, 0])}>Add {src} to the scene</Button>
      </p>
    );
  }
  const graph = user.components?.[builtInName("GraphAnimator")]?.graph as
    | AnimationGraph
    | undefined;
  const write = (next: AnimationGraph, gesture?: object): void => {
    const plain = defineAnimationGraph(JSON.parse(JSON.stringify(next)));
    scene.setFields([user.id], builtInName("GraphAnimator"), () => ({ graph: plain }), { gesture });
  };
  const isFaulty =
    scene.revision.value > 0 && scene.mirror.problems.some(({ path }) => path === user.id);
  return (
    <>
      <Row name="entity">
        <Choice
          label="Entity"
          value={user.id}
          options={users.map((each) => [each.id, nameOf(each)])}
          onChange={(id) => scene.select([id])}
        />
      </Row>
      {isFaulty && (
        <p class="fault">This entity has a fault. Mend it in the scene's inspector first.</p>
      )}
      {graph && !isFaulty && <GraphEditor {...{ editor, session, graph, write }} />}
      {!graph && (
        <div class="commands">
          <Button onClick={() => write(addState({ states: {} }, session.clip.name))}>
            Create a graph
          </Button>
        </div>
      )}
    </>
  );
}
