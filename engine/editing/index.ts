// `minamo/editing`: what the editor, or a tool of your own, needs beyond a game's API.
export { BONE_NAMES, type BoneName } from "../animation/retarget/bones.ts";
export { materialSchema } from "../assets/material.ts";
export { textureSchema } from "../assets/texture.ts";
export type { AnyComponent, Schema } from "../ecs/component.ts";
export type { Field } from "../ecs/field.ts";
export { composeMatrix, decomposeMatrix, type Trs } from "../math/trs.ts";
export { DEBUG_VIEWS } from "../render/settings.ts";
export { isScript, listComponents, listSurfaces } from "./definitions.ts";
export { exportModel } from "./model-export.ts";
export {
  type GameHost,
  Insight,
  type PassInsight,
  type PlayedGame,
} from "./presentation/insight.ts";
export { showPose } from "./presentation/show-pose.ts";
export { SceneMirror } from "./scene-mirror.ts";
export { fileValue, formatScene, parseScene } from "./scene-text.ts";
