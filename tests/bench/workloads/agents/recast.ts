import { Crowd, init } from "recast-navigation";
import { generateTiledNavMesh } from "recast-navigation/generators";
import { boxTriangles } from "../../../../engine/physics/shapes/triangles.ts";
import { FRAME } from "../../frame.ts";
import { AGENT, BLOCKS, COUNT, goalOf, startOf, summaryOf } from "./scene.ts";

/** Minamo's defaults, in cells. */
const CELLS = { cs: 0.1, ch: 0.1 / 3, tileSize: 80, walkableRadius: 3, maxEdgeLen: 0 };
const LIMITS = { walkableHeight: 54, walkableClimb: 10, mergeRegionArea: 20 };
/** It anticipates turns, dodges, and takes short cuts of both kinds, as Minamo's agents do. */
const FLAGS = 1 | 2 | 8 | 16;

const toPoint = ([x, y, z]) => ({ x, y, z });

function buildMesh() {
  const [positions, indices] = [[], []];
  for (const [middle, sides] of BLOCKS) {
    const box = boxTriangles(sides.map((side) => side / 2));
    indices.push(...box.indices.map((index) => index + positions.length / 3));
    positions.push(...box.positions.map((part, at) => part + middle[at % 3]));
  }
  return generateTiledNavMesh(positions, indices, { ...CELLS, ...LIMITS }).navMesh;
}

export default async function setUp({ range = 2.5 }) {
  await init();
  const { radius, height, speed, acceleration } = AGENT;
  const crowd = new Crowd(buildMesh(), { maxAgents: COUNT, maxAgentRadius: radius });
  Object.assign(crowd.raw.getObstacleAvoidanceParams(0), { adaptiveDepth: 3, horizTime: 1.5 });
  const agents = Array.from({ length: COUNT }, (_, index) => {
    const agent = crowd.addAgent(toPoint(startOf(index)), {
      radius,
      height,
      maxSpeed: speed,
      maxAcceleration: acceleration,
      updateFlags: FLAGS,
      collisionQueryRange: range,
      pathOptimizationRange: 20,
    });
    agent.requestMoveTarget(toPoint(goalOf(index)));
    return agent;
  });
  const places = agents.map(() => [0, 0, 0]);
  return {
    frame() {
      crowd.update(FRAME);
      for (const [index, { raw }] of agents.entries()) {
        for (let axis = 0; axis < 3; axis++) places[index][axis] = raw.get_npos(axis);
      }
    },
    points: () => summaryOf(places),
  };
}
