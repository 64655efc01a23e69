// What the tests of navigation share.
import { getWorldPosition, Random, Transform } from "minamo";
import { NavAgent, NavMesh, navigationPlugin } from "minamo/navigation";
import { Atlases } from "../../engine/navigation/atlas.ts";
import { addBlock } from "../support/physics.ts";
import { emptyGame, range } from "../support/scenes.ts";

export const WEST = [-10, 0, 0];
export const EAST = [10, 0, 0];

/** A game with a NavMesh over a square floor whose top is y = 0, unless `side` is 0. */
export async function yard({ side = 30, settings = {}, options = {} } = {}) {
  const game = await emptyGame(options);
  const { world } = game;
  await game.app.use(navigationPlugin);
  const floor = side > 0 && addBlock(world, [0, -0.5, 0], [side, 1, side]);
  const mesh = world.spawn(NavMesh(settings));
  const statusOf = (agent) => world.get(agent, NavAgent).status;
  return Object.assign(game, {
    floor,
    mesh,
    statusOf,
    at: (entity) => getWorldPosition(world, entity),
    addAgent: (position, fields = {}, ...others) =>
      world.spawn(Transform({ position }), NavAgent(fields), ...others),
    /** The count of the tiles that Recast has built for the mesh. */
    built: () => world.resource(Atlases).territories.get(mesh).mesh.builtCount,
    /** Steps until the agent has arrived, and gives its place after each step. */
    walk(agent, seconds = 30) {
      const trail = [];
      while (statusOf(agent) !== "arrived" && trail.length < seconds * 60) {
        game.step();
        trail.push(getWorldPosition(world, agent));
      }
      return trail;
    },
  });
}

export const addWall = (world, x, z, width, depth, ...others) =>
  addBlock(world, [x, 1.5, z], [width, 3, depth], ...others);

export const levelGap = (a, b) => Math.hypot(a[0] - b[0], a[2] - b[2]);

/** The longest move between two steps of a trail. */
export const longestStride = (trail) =>
  Math.max(...trail.slice(1).map((point, at) => levelGap(point, trail[at])));

/** Metres from a point to a wall given as [x, z, width, depth]. It is 0 inside. */
export const gapToWall = ([x, , z], [middleX, middleZ, width, depth]) =>
  Math.hypot(
    Math.max(0, Math.abs(x - middleX) - width / 2),
    Math.max(0, Math.abs(z - middleZ) - depth / 2),
  );

/**
 * A maze with one way between any two cells, which lie `pitch` apart from the origin towards +X and
 * +Z. It is open at the west of its first cell and the east of its last.
 */
export function mazeOf(cells, pitch, seed = 5) {
  const random = new Random(seed);
  const opened = new Set(["-0.5 0", `${cells - 0.5} ${cells - 1}`]);
  const depths = new Map();
  const dig = (x, z, depth) => {
    depths.set(`${x} ${z}`, depth);
    const ways = [-1, 1].flatMap((sign) => [
      [x + sign, z, random.next()],
      [x, z + sign, random.next()],
    ]);
    for (const [toX, toZ] of ways.sort((a, b) => a[2] - b[2])) {
      const isInside = Math.min(toX, toZ) >= 0 && Math.max(toX, toZ) < cells;
      if (!isInside || depths.has(`${toX} ${toZ}`)) continue;
      opened.add(`${(x + toX) / 2} ${(z + toZ) / 2}`);
      dig(toX, toZ, depth + 1);
    }
  };
  dig(0, 0, 0);
  const walls = range(cells + 1).flatMap((line) =>
    range(cells).flatMap((cell) =>
      [
        [line - 0.5, cell, 0.4, pitch + 0.4],
        [cell, line - 0.5, pitch + 0.4, 0.4],
      ]
        .filter(([x, z]) => !opened.has(`${x} ${z}`))
        .map(([x, z, width, depth]) => [x * pitch, z * pitch, width, depth]),
    ),
  );
  return { walls, stepsTo: (x, z) => depths.get(`${x} ${z}`) };
}

/** A list that fills with the events of one kind. */
export function listen(game, event) {
  const heard = [];
  const run = (world) => void heard.push(...world.read(event));
  game.app.addSystem({ name: `hear${event.name}`, phase: "stepEnd", run });
  return heard;
}
