// `minamo/physics`. Whatever is exported here is a promise.
export { jump } from "./character/character.ts";
export { CharacterController, Collider, Gravity, RigidBody } from "./components.ts";
export { showColliders } from "./debug-lines.ts";
export { applyForce, applyImpulse } from "./forces.ts";
export { physicsPlugin } from "./plugin.ts";
export {
  type CastOptions,
  type CastShape,
  castRay,
  castShape,
  findOverlapping,
} from "./queries.ts";
