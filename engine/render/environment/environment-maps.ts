import { Pending } from "../../app/pending.ts";
import { Assets } from "../../assets/asset-cache.ts";
import type { HdrImage } from "../../assets/radiance.ts";
import type { Image } from "../../assets/texture.ts";
import type { Entity } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import { isPresented } from "../presentation.ts";

const FACES = ["px", "nx", "py", "ny", "pz", "nz"];

/** One panorama, or a cube's six faces. */
export type EnvironmentMap = readonly (Image | HdrImage)[];

interface Request {
  readonly src: string;
  /** The files that must be released. */
  readonly held: Set<string>;
  map?: EnvironmentMap;
}

export const EnvironmentMaps = defineResource("EnvironmentMaps", () => new Map<Entity, Request>());

function checkCube(paths: string[], faces: EnvironmentMap): void {
  const [{ width, data }] = faces;
  for (const [index, face] of faces.entries()) {
    if (face.width !== width || face.height !== width) {
      const size = `${face.width}×${face.height}, but every face must be ${width}×${width}`;
      throw new Error(`Cannot use ${paths[index]} in a cube map: it is ${size}.`);
    }
    if (face.data instanceof Uint32Array !== data instanceof Uint32Array) {
      throw new Error(`Cannot use ${paths[index]} in a cube map: all faces must be .hdr, or none.`);
    }
  }
}

/** Makes the entity's map the one at `src`. An empty path lets go of it. */
export function syncEnvironmentMap(world: World, entity: Entity, src: string): void {
  if (!isPresented(world)) return;
  const requests = world.resource(EnvironmentMaps);
  const assets = world.resource(Assets);
  const old = requests.get(entity);
  if (old?.src === src) return;
  for (const path of old?.held ?? []) assets.release(path);
  requests.delete(entity);
  if (src === "") return;

  const paths = src.includes("{face}")
    ? FACES.map((face) => src.replaceAll("{face}", face))
    : [src];
  // The old picture stays up until the new one is there.
  const request: Request = { src, held: new Set(paths), map: old?.map };
  requests.set(entity, request);
  const loads = paths.map((path) =>
    assets.loadImage(path).catch((error) => {
      request.held.delete(path);
      throw error;
    }),
  );
  const loading = Promise.all(loads).then((images) => {
    if (images.length > 1) checkCube(paths, images);
    request.map = images;
  });
  world.resource(Pending).track(
    loading.catch((error) => {
      if (requests.get(entity) === request) throw error;
    }),
  );
}
