// Two faults in where Rapier leaves a fast body, both mended after its step.
import { vec3n } from "wgpu-matrix";
import type { Vec3 } from "../../math/types.ts";
import type { Body } from "../body.ts";
import type { Filter, Finder } from "../finder.ts";
import { fromVector, poseOf, toVector } from "../rapier.ts";
import type { Contact } from "./contact.ts";

/** A body that covers a smaller share of its way in a step has been held up. */
const HELD_UP = 0.98;
/** The sine of the angle within which a body moves along a surface. */
const ALONG = 0.03;
/** Metres by which it is lifted off that surface to look ahead. */
const CLEARANCE = 0.01;
/** Metres. A correction of less is not worth making. */
const SLIGHT = 0.005;

interface Path {
  readonly body: Body;
  readonly travel: Vec3;
  /** As the step ended. */
  readonly velocity: Vec3;
}

/** Rapier stops a fast body at the next edge, even a buried one. This is the way that it lost. */
function lostWay(
  finder: Finder,
  path: Path,
  contacts: readonly Contact[],
  delta: number,
): Vec3 | undefined {
  const { body, travel, velocity } = path;
  const direction = vec3n.normalize(velocity) as Vec3;
  const wanted = Math.min(vec3n.length(velocity), vec3n.dot(body.approach, direction)) * delta;
  const covered = vec3n.dot(travel, direction);
  const along = contacts.filter(({ normal }) => Math.abs(vec3n.dot(normal, direction)) < ALONG);
  let lost = wanted - covered;
  if (along.length === 0 || lost < SLIGHT || covered >= wanted * HELD_UP) return undefined;

  const away = vec3n.normalize(
    along.reduce((sum, { normal }) => vec3n.add(sum, normal), [0, 0, 0]),
  );
  for (const { handle, reach, groups, isTrigger } of body.pieces) {
    if (isTrigger) continue;
    const pose = poseOf(handle);
    vec3n.addScaled(pose, away, CLEARANCE, pose);
    const filter: Filter = { groups, accepts: ({ entity }) => entity !== body.entity };
    const hit = finder.castShape({ shape: handle.shape, pose, reach }, direction, lost, 0, filter);
    lost = hit?.distance ?? lost;
  }
  return vec3n.scale(direction, lost) as Vec3;
}

/** Contacts are soft, so a bullet sinks through a thin wall as it is stopped. This is the way back. */
function wayBack(path: Path, contacts: readonly Contact[]): Vec3 | undefined {
  for (const { other, normal, distance } of path.body.isContinuous ? contacts : []) {
    const target = other.isLoose && other.body ? pathOf(other.body) : undefined;
    const along = (own: Vec3, others?: Vec3): number =>
      vec3n.dot(own, normal) - (others ? vec3n.dot(others, normal) : 0);
    const closing = along(path.body.approach, target?.body.approach);
    const isStopped = along(path.velocity, target?.velocity) > closing * ALONG;
    const depth = -along(path.travel, target?.travel) - Math.max(0, distance);
    if (isStopped && depth > SLIGHT) return vec3n.scale(normal, depth) as Vec3;
  }
  return undefined;
}

function pathOf(body: Body): Path {
  const { handle, pose } = body;
  const travel = vec3n.subtract(fromVector(handle.translation()), pose) as Vec3;
  return { body, travel, velocity: fromVector(handle.linvel()) };
}

/** `contacts` are those that the body had as the step began. */
export function mendPath(
  finder: Finder,
  body: Body,
  contacts: readonly Contact[],
  delta: number,
): void {
  const { handle } = body;
  const path = pathOf(body);
  const correction = wayBack(path, contacts) ?? lostWay(finder, path, contacts, delta);
  if (!correction) return;
  handle.setTranslation(toVector(vec3n.add(fromVector(handle.translation()), correction)), true);
  const pose = poseOf(handle);
  for (const piece of body.pieces) {
    piece.showOn(pose);
    finder.displace(piece);
  }
}
