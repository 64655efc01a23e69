import type { GraphLayer } from "minamo";

const [WIDTH, HEIGHT] = [280, 170];
const BOX = [38, 11];

/** The states round a ring, with an arrow for each transition. A stub leads from any state. */
export function GraphDiagram({ layer, active }: { layer: GraphLayer; active: string }) {
  const names = Object.keys(layer.states);
  const placeOf = (name: string, spread = 1): number[] => {
    const angle = (names.indexOf(name) / names.length) * 2 * Math.PI;
    return [WIDTH / 2 - Math.cos(angle) * 92 * spread, HEIGHT / 2 - Math.sin(angle) * 58 * spread];
  };
  const arrows = (layer.transitions ?? []).map(({ from, to }) => {
    const end = placeOf(to);
    const start = from && from !== to ? placeOf(from) : [end[0], end[1] - 40];
    const [x, y] = [end[0] - start[0], end[1] - start[1]];
    const edge = Math.min((BOX[0] + 3) / Math.abs(x), (BOX[1] + 3) / Math.abs(y));
    // Aside by a little, so that the way back has a line of its own.
    const [asideX, asideY] = [-y, x].map((part) => (part / Math.hypot(x, y)) * 4);
    const at = (share: number): string =>
      `${start[0] + x * share + asideX},${start[1] + y * share + asideY}`;
    return <path d={`M${at(edge)}L${at(1 - edge)}`} marker-end="url(#arrow)" />;
  });
  return (
    <svg
      class="diagram"
      viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
      role="img"
      aria-label="States and transitions"
    >
      <marker
        id="arrow"
        viewBox="0 0 6 6"
        refX="6"
        refY="3"
        markerWidth="6"
        markerHeight="6"
        orient="auto"
      >
        <polygon points="0,0 6,3 0,6" />
      </marker>
      {arrows}
      {names.map((name) => (
        <g class={name === active ? "active" : ""} transform={`translate(${placeOf(name)})`}>
          <rect x={-BOX[0]} y={-BOX[1]} width={BOX[0] * 2} height={BOX[1] * 2} rx="4" />
          <text y="4">{name}</text>
        </g>
      ))}
    </svg>
  );
}
