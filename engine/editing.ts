// `minamo/editing`: what the editor, or a tool of your own, needs beyond a game's API.
export { BONE_NAMES, type BoneName } from "./animation/retarget/bones.ts";
export { materialSchema } from "./assets/material.ts";
export { textureSchema } from "./assets/texture.ts";
export type { AnyComponent, Schema } from "./ecs/component.ts";
export type { Field } from "./ecs/field.ts";
export { builtInName, isScript, listComponents, listSurfaces } from "./editing/definitions.ts";
export { exportModel } from "./editing/model-export.ts";
export {
  type GameHost,
  Insight,
  type PassInsight,
  type PlayedGame,
} from "./editing/presentation/insight.ts";
export { showPose } from "./editing/presentation/show-pose.ts";
export { SceneMirror } from "./editing/scene-mirror.ts";
export { fileValue, formatScene, parseScene } from "./editing/scene-text.ts";
export { composeMatrix, decomposeMatrix, type Trs } from "./math/trs.ts";
export { DEBUG_VIEWS } from "./render/settings.ts";
