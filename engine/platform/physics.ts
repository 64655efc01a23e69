// `minamo/physics`. Whatever is exported here is a promise.

export { type RapierAccess, rapierOf } from "../physics/access.ts";
export { jump, knockBack } from "../physics/character/commands.ts";
export { Gravity } from "../physics/components.ts";
export { applyForce, applyImpulse, applyTorque, velocityAt } from "../physics/forces.ts";
export { type Breakage, JointBroke } from "../physics/joints/events.ts";
export {
  BallJoint,
  FixedJoint,
  HingeJoint,
  RopeJoint,
  SliderJoint,
  SpringJoint,
} from "../physics/joints/served.ts";
export { physicsPlugin } from "../physics/plugin.ts";
export {
  type CastOptions,
  type CastShape,
  castRay,
  castShape,
  findOverlapping,
} from "../physics/queries.ts";
export { hitRagdoll } from "../physics/ragdolls/hit.ts";
export { Ragdoll, RagdollPart } from "../physics/ragdolls/served.ts";
export { CharacterController, Collider, RigidBody } from "../physics/served.ts";
export { Vehicle, Wheel } from "../physics/vehicles/served.ts";
export { Buoyancy, Swimmer } from "../physics/water/served.ts";
export { showColliders } from "../render/debug/collider-lines.ts";
