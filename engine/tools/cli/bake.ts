import { isAbsolute, join, relative, resolve } from "node:path";
import { isWebAddress, normalizePath } from "../../assets/asset-source.ts";
import type { Entity } from "../../ecs/entity.ts";
import { describe } from "../../ecs/messages.ts";
import type { World } from "../../ecs/world.ts";
import { NavMesh } from "../../navigation/components.ts";
import { bakeNavMesh } from "../../navigation/queries.ts";
import { Baking } from "../../navigation/territory.ts";
import { labelOf } from "../../transform/hierarchy.ts";
import { writeWhole } from "../write-whole.ts";
import type { Command } from "./command.ts";
import { assetFolderOf, isModule, isScene, openGame } from "./open-file.ts";

/** The path from the asset folder at which the game will look for the entity's mesh. */
function pathOf(world: World, entity: Entity): string {
  const { src } = world.get(entity, NavMesh);
  const path = normalizePath(src);
  const isOutside = isWebAddress(src) || isAbsolute(path) || path.startsWith("../");
  // The ending keeps a slip from overwriting a scene or a model.
  if (!isOutside && /\.navmesh$/i.test(path)) return path;
  const expected = `a path in the game's assets, such as "level.navmesh"`;
  throw new Error(
    `The "src" of the NavMesh of ${labelOf(world, entity)} must be ${expected}, not ${describe(src)}.`,
  );
}

/** The files of the world's navigation meshes, by path. */
function bakeNavMeshes(world: World): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  for (const entity of world.query(NavMesh)) {
    if (world.get(entity, NavMesh).src === "") continue;
    const path = pathOf(world, entity);
    if (files.has(path)) throw new Error(`Two NavMeshes have the "src" ${describe(path)}.`);
    files.set(path, bakeNavMesh(world, entity));
  }
  return files;
}

export const bake: Command = {
  name: "bake",
  summary: "Build the navigation meshes of a scene file or a game's module, and store them.",
  operands: ["SCENE"],
  options: {},
  async run(args) {
    const [file] = args.operands;
    if (!isScene(file) && !isModule(file)) {
      throw new Error(`SCENE must be a scene file or a game's module, not ${describe(file)}.`);
    }
    const { world } = await openGame(file, args, (empty) => {
      empty.resource(Baking).isUnderWay = true;
    });
    const files = bakeNavMeshes(world);
    if (files.size === 0) {
      const advice = 'Give a NavMesh the file to keep it in, as in "src": "level.navmesh".';
      throw new Error(`${file} has nothing to bake. ${advice}`);
    }
    for (const [path, bytes] of files) {
      const out = join(assetFolderOf(resolve(file)), path);
      await writeWhole(out, bytes);
      console.log(`Baked ${relative(".", out)}`);
    }
  },
};
