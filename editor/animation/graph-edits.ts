import type { GraphLayer, GraphState, GraphTransition } from "minamo";

export function renameState<Layer extends GraphLayer>(
  layer: Layer,
  old: string,
  name: string,
): Layer {
  if (name === "" || Object.hasOwn(layer.states, name))
    throw new Error("A state needs a name of its own.");
  const renamed = (each: string): string => (each === old ? name : each);
  return {
    ...layer,
    states: Object.fromEntries(
      Object.entries(layer.states).map(([key, state]) => [renamed(key), state]),
    ),
    transitions: layer.transitions?.map((each) => ({
      ...each,
      ...(each.from && { from: renamed(each.from) }),
      to: renamed(each.to),
    })),
  };
}

export function addState<Layer extends GraphLayer>(layer: Layer, clip: string): Layer {
  let name = clip.toLowerCase();
  for (let count = 2; Object.hasOwn(layer.states, name); count++)
    name = `${clip.toLowerCase()}${count}`;
  return setState(layer, name, { clip });
}

export function setState<Layer extends GraphLayer>(
  layer: Layer,
  name: string,
  state: GraphState | null,
): Layer {
  return { ...layer, states: { ...layer.states, [name]: state } };
}

/** With the transitions that lead to and from it. */
export function removeState<Layer extends GraphLayer>(layer: Layer, name: string): Layer {
  const { [name]: _, ...states } = layer.states;
  return {
    ...layer,
    states,
    transitions: layer.transitions?.filter(({ from, to }) => from !== name && to !== name),
  };
}

/** Undefined removes it. */
export function setTransition<Layer extends GraphLayer>(
  layer: Layer,
  index: number,
  transition?: GraphTransition,
): Layer {
  return {
    ...layer,
    transitions: (layer.transitions ?? []).toSpliced(index, 1, ...(transition ? [transition] : [])),
  };
}
