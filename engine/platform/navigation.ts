// `minamo/navigation`. Whatever is exported here is a promise.
export { AgentArrived, GoalUnreachable, LinkEntered } from "../navigation/events.ts";
export { navigationPlugin } from "../navigation/plugin.ts";
export {
  bakeNavMesh,
  findNearestPoint,
  findPath,
  findRandomPoint,
  type NavOptions,
  type NavPath,
} from "../navigation/queries.ts";
export { NavAgent, NavLink, NavMesh, NavObstacle } from "../navigation/served.ts";
export { showNavigation } from "../render/debug/navigation-view.ts";
