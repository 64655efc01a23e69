// The joints between a ragdoll's parts: their limits, and the muscles that pull towards the animation.
import { quatn, vec3n } from "wgpu-matrix";
import type { ComponentValue } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { angleBetween, chain, type Rotation, twistOf } from "../../math/rotations.ts";
import type { Vec2 } from "../../math/types.ts";
import { frameTurnOf } from "../joints/kinds.ts";
import { BallJoint, HingeJoint } from "../joints/served.ts";
import { invertPose, type Pose as Place, pointOutside } from "../world-pose.ts";
import type { Socket } from "./anatomy.ts";
import type { RagdollSettings } from "./components.ts";
import { type Doll, turnBetween } from "./doll.ts";
import type { Part } from "./plan.ts";

/** Radians a second at which limits close in on a pose that began beyond them. */
const TIGHTENING = 2;
/** Radians a second at which muscles at full strength would swing a limb, and their damping ratio. */
const VIGOUR = 16;
const CALM = 0.6;
/** Of a limb's speed, the share that a limp joint takes in a second. */
const SLUGGISHNESS = 2;
/** Metres a second squared. A limp joint's friction would hold its limb out against this. */
const STICKINESS = 0.8;

/** The middle of the socket's cone, in the frame of the part's parent. */
const neutralOf = ({ parent }: Part, { neutral }: Socket): Rotation =>
  chain(quatn.conjugate((parent as Part).frame), neutral);

/** How far the part has turned from there, about its own axes. */
function turnFromNeutral(part: Part, socket: Socket, places: Map<Part, Place>): Rotation {
  const [parent, own] = [part.parent as Part, part].map((each) => places.get(each) as Place);
  return chain(quatn.conjugate(neutralOf(part, socket)), turnBetween(parent, own));
}

/** The joint that hangs the part on `other`, wide enough for where it stands. */
export function jointFor(part: Part, other: Entity, places: Map<Part, Place>): ComponentValue {
  const [parent, own] = [part.parent as Part, part].map((each) => places.get(each) as Place);
  const joined = {
    other,
    joinedTo: "other",
    joinedAt: pointOutside(invertPose(parent), own),
  } as const;
  const { socket, hinge = [0, 0] } = part;
  const including = (range: Vec2, angle: number): Vec2 => [
    Math.min(range[0], angle),
    Math.max(range[1], angle),
  ];
  if (!socket) {
    const limits = including(hinge, twistOf(turnBetween(parent, own), [1, 0, 0]));
    return HingeJoint({ ...joined, axis: [1, 0, 0], limits });
  }
  const { axis } = socket;
  const turn = turnFromNeutral(part, socket, places);
  return BallJoint({
    ...joined,
    joinedTurn: chain(neutralOf(part, socket), frameTurnOf(axis)),
    axis,
    swing: Math.max(socket.swing, angleBetween(axis, vec3n.transformQuat(axis, turn))),
    twist: including(socket.twist, twistOf(turn, axis)),
  });
}

/** `animated` is where the clips would put the parts. It is needed only for a `strength` above 0. */
export function tendJoints(
  doll: Doll,
  { mass, limp }: RagdollSettings,
  strength: number,
  animated: Map<Part, Place> | undefined,
): void {
  const { world, scale } = doll;
  const closer = TIGHTENING * world.time.delta;
  const tightened = (now: Vec2, [least, most]: Vec2): Vec2 => [
    Math.min(least, now[0] + closer),
    Math.max(most, now[1] - closer),
  ];
  const rate = VIGOUR * Math.sqrt(strength);
  for (const [part, entity] of doll.entities) {
    const { socket, hinge } = part;
    const inertia = part.inertia * mass * scale ** 2;
    const drive = {
      stiffness: inertia * rate ** 2,
      damping: inertia * Math.max(SLUGGISHNESS, 2 * CALM * rate),
      friction: part.moment * mass * scale * STICKINESS * (1 - strength),
    };
    if (hinge && world.has(entity, HingeJoint)) {
      const [parent, own] = [part.parent as Part, part].map((each) => animated?.get(each));
      const target = parent && own ? twistOf(turnBetween(parent, own), [1, 0, 0]) : 0;
      const limits = tightened(world.get(entity, HingeJoint).limits, hinge);
      world.set(entity, HingeJoint, { ...drive, target, limits });
    } else if (socket && world.has(entity, BallJoint)) {
      const { swing, twist } = world.get(entity, BallJoint);
      // A flinch follows the animation, wherever that goes.
      const isFree = !limp || swing === 0;
      world.set(entity, BallJoint, {
        ...drive,
        target: animated && turnFromNeutral(part, socket, animated),
        swing: isFree ? 0 : Math.max(socket.swing, swing - closer),
        twist: isFree ? [0, 0] : tightened(twist, socket.twist),
      });
    }
  }
}
