// Spawns a ragdoll's parts where the model's bones are, moving as those move.
import { quatn, vec3n } from "wgpu-matrix";
import { Biped } from "../../animation/biped/components.ts";
import type { ComponentValue } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { Name } from "../../ecs/name.ts";
import type { World } from "../../ecs/world.ts";
import { chain, type Vector } from "../../math/rotations.ts";
import { Unsaved } from "../../scene/files/components.ts";
import { lineageOf } from "../../transform/hierarchy.ts";
import { TELEPORTED } from "../../transform/kernel/flags.ts";
import { Transform } from "../../transform/transform.ts";
import { TransformState } from "../../transform/transform-state.ts";
import { getWorldMatrix } from "../../transform/world-space.ts";
import { velocityAt } from "../forces.ts";
import { rapier, toRotation, toVector } from "../rapier.ts";
import { CharacterController, Collider, RigidBody } from "../served.ts";
import { type Pose as Place, ROTATION, rotationOf } from "../world-pose.ts";
import { PART_NAMES, Ragdoll, RagdollPart, type Region } from "./components.ts";
import { centreOf, type Doll } from "./doll.ts";
import { floatsFor } from "./floating.ts";
import type { Part } from "./plan.ts";
import { jointFor } from "./sinews.ts";

const ALL_LAYERS = Array.from({ length: 16 }, (_, layer) => layer);
/** Metres, and radians, a second. A bone that seems faster has jumped, as a clip's root does when it loops. */
const [FASTEST, FASTEST_SPIN] = [15, 30];
/** Parts that come within this share of their radii at the start pass through each other. */
const CLOSE = 1.1;
const ANGULAR_DAMPING = 2.5;

/** How the model as a whole moves at a point, by whatever moves it. */
function travelOf(world: World, entity: Entity, point: Vector): Vector {
  const lineage = lineageOf(world, entity);
  for (const mover of lineage) {
    if (world.has(mover, CharacterController)) {
      const { velocity, platformVelocity } = world.get(mover, CharacterController);
      return vec3n.add(velocity, platformVelocity);
    }
    if (world.has(mover, RigidBody) && world.store(RigidBody).type[mover] === "dynamic") {
      return velocityAt(world, mover, point);
    }
  }
  if (world.has(entity, Biped) && world.get(entity, Biped).movesItself) {
    const forward = vec3n.normalize(getWorldMatrix(world, entity).subarray(8));
    return vec3n.scale(forward, world.store(Biped).speed[entity]);
  }
  const root = lineage[lineage.length - 1];
  const { position, stepStartPosition, flags } = world.resource(TransformState);
  if (flags[root] & TELEPORTED) return [0, 0, 0];
  const way = vec3n.subtract(position.subarray(root * 3), stepStartPosition.subarray(root * 3));
  return vec3n.divScalar(way, world.time.fixedStep);
}

/** What the clips add to that, for each part's centre. */
function limbMotionOf(doll: Doll): (part: Part) => { velocity: Vector; spin: Vector } {
  const [before, after] = [0, 1].map((alpha) => doll.placesIn(doll.animatedPose(alpha)));
  const { scale } = doll;
  const rate = 1 / doll.world.time.fixedStep;
  return (part) => {
    const [from, to] = [before.get(part) as Place, after.get(part) as Place];
    const way = vec3n.subtract(centreOf(part, to, scale), centreOf(part, from, scale));
    const turn = chain(rotationOf(to), quatn.conjugate(rotationOf(from)));
    const spin = vec3n.scale(turn, 2 * rate * Math.sign(turn[3]));
    const velocity = vec3n.length(way) * rate > FASTEST ? [0, 0, 0] : vec3n.scale(way, rate);
    return { velocity, spin: vec3n.truncate(spin, FASTEST_SPIN) };
  };
}

/** For each part, a bit for each earlier one that its capsule is in or nearly in. */
function overlapsOf(places: Map<Part, Place>, scale: number): Map<Part, number> {
  const solids = Array.from(places, ([part, place]) => {
    const { radius, height } = part.capsule;
    const shape = new rapier.Capsule((height / 2 - radius) * scale, radius * scale * CLOSE);
    const centre = centreOf(part, place, scale);
    const pose = [toVector(centre), toRotation(place, ROTATION)] as const;
    return { part, shape, centre, pose, reach: shape.halfHeight + shape.radius };
  });
  const overlaps = new Map<Part, number>();
  for (const [index, own] of solids.entries()) {
    let bits = 0;
    for (const other of solids.slice(0, index)) {
      const isNear = vec3n.distance(own.centre, other.centre) < own.reach + other.reach;
      if (isNear && own.shape.intersectsShape(...own.pose, other.shape, ...other.pose))
        bits |= 1 << PART_NAMES.indexOf(other.part.name);
    }
    overlaps.set(own.part, bits);
  }
  return overlaps;
}

/** In place of any parts that it has. A `region` hangs on kinematic parts, which follow the animation. */
export function takeOver(doll: Doll, region: Region): void {
  const { world, entity, plan, scale } = doll;
  const { mass, friction, layer, ignores, limp } = world.get(entity, Ragdoll);
  const pose = doll.shownPose();
  const places = doll.placesIn(pose);
  const motionOf = limbMotionOf(doll);
  const loose = plan.partsIn(region);
  const isWhole = region === "body";
  const isUnsaved = lineageOf(world, entity).some((each) => world.has(each, Unsaved));
  const overlaps = isWhole ? overlapsOf(places, scale) : undefined;
  doll.destroyParts();

  const bodyFor = (part: Part, place: Place): ComponentValue[] => {
    const { centre, radius, height } = part.capsule;
    const { velocity, spin } = motionOf(part);
    const parent = part.parent && doll.entities.get(part.parent);
    return [
      RigidBody({
        mass: mass * part.share,
        velocity: vec3n.add(velocity, travelOf(world, entity, centreOf(part, place, scale))),
        angularVelocity: spin,
        angularDamping: ANGULAR_DAMPING,
        gravityScale: Number(limp),
      }),
      Collider({
        shape: "capsule",
        offset: vec3n.scale(centre, scale),
        radius: radius * scale,
        height: height * scale,
        friction,
        layer,
        // Beside a character that walks on, they would be in its way and catch on walls.
        ignores: isWhole ? ignores : ALL_LAYERS,
      }),
      ...(isWhole ? floatsFor(world, entity) : []),
      ...(parent ? [jointFor(part, parent, places)] : []),
    ];
  };
  for (const [part, place] of places) {
    const isLoose = loose.includes(part);
    if (!isLoose && !loose.some(({ parent }) => parent === part)) continue;
    const offset = chain(quatn.conjugate(plan.frameIn(pose, part)), pose.rotation(part.row));
    const passes = overlaps?.get(part);
    const spawned = world.spawn(
      Name({ value: `ragdoll ${part.name}` }),
      Transform({ position: place.slice(0, ROTATION), rotation: rotationOf(place) }),
      RagdollPart({ ragdoll: entity, name: part.name, offset, passes }),
      ...(isLoose ? bodyFor(part, place) : [RigidBody({ type: "kinematic" })]),
      ...(isUnsaved ? [Unsaved()] : []),
    );
    doll.entities.set(part, spawned);
  }
  const frozen = isWhole ? Array.from(pose.local) : [];
  world.set(entity, Ragdoll, { active: region, weight: 1, pose: frozen, resting: false, calm: 0 });
}
