// The public API. Whatever is exported here is a promise.
/// <reference types="@webgpu/types" />
/// <reference path="./modules.d.ts" />
export { mat4, quat, vec3 } from "wgpu-matrix";
export { Animator, ClipFinished } from "./animation/animator.ts";
export {
  joinClips,
  keepInPlace,
  loopClip,
  reduceKeys,
  resampleClip,
  splitClip,
  trimClip,
} from "./animation/edit-clip.ts";
export {
  type AnimationGraph,
  defineAnimationGraph,
  type GraphLayer,
  type GraphState,
  type GraphTransition,
} from "./animation/graph/definition.ts";
export {
  AnimationEvent,
  getGraphState,
  setParameter,
} from "./animation/graph/graph-animator.ts";
export { solveLookAt } from "./animation/ik/look-at.ts";
export { solveChain } from "./animation/ik/solve-chain.ts";
export { solveTwoBone } from "./animation/ik/two-bone.ts";
export { Pose } from "./animation/pose.ts";
export { getJointPosition } from "./animation/posing.ts";
export type { BoneMap } from "./animation/retarget/bones.ts";
export { guessBoneMap } from "./animation/retarget/humanoid.ts";
export { parseBoneMaps, writeBoneMaps } from "./animation/retarget/map-file.ts";
export { Retargeter } from "./animation/retarget/pose-transfer.ts";
export {
  type RetargetOptions,
  type RetargetReport,
  retargetClip,
} from "./animation/retarget/retarget-clip.ts";
export { MorphWeights } from "./animation/rig.ts";
export { sampleClip } from "./animation/sample-clip.ts";
export { Biped, ChainIk, GraphAnimator, LookAtIk, TwoBoneIk } from "./animation/served.ts";
export { Socket } from "./animation/sockets.ts";
export { writeBvh } from "./animation/write-bvh.ts";
export type { App, AppOptions } from "./app/app.ts";
export { definePlugin, type Plugin } from "./app/plugin.ts";
export { SystemSets } from "./app/systems.ts";
export { Assets, type LoadProgress } from "./assets/asset-cache.ts";
export { parseBvh } from "./assets/bvh/parse-bvh.ts";
export type { Clip, Motion, Track } from "./assets/clip.ts";
export { Material, type MaterialOptions } from "./assets/material.ts";
export { Mesh, type MeshData } from "./assets/mesh.ts";
export type { ModelAsset } from "./assets/model-asset.ts";
export { addClip } from "./assets/model-asset.ts";
export {
  boxMesh,
  capsuleMesh,
  cylinderMesh,
  planeMesh,
  sphereMesh,
  torusMesh,
} from "./assets/primitives.ts";
export type { JointLimits, Skeleton } from "./assets/skeleton.ts";
export type { SurfaceLayer, SurfaceType } from "./assets/surface.ts";
export { type Image, Texture, type TextureOptions, texture } from "./assets/texture.ts";
export {
  FirstPersonCamera,
  FlyCamera,
  FollowCamera,
  frameBounds,
  OrbitCamera,
} from "./cameras/index.ts";
export { Look, stickOnGround } from "./cameras/looking.ts";
export { pick, pointerRay } from "./cameras/screen.ts";
export { added, changed } from "./ecs/changes/watchers.ts";
export { type Component, type ComponentValue, defineComponent } from "./ecs/component.ts";
export { type Entity, type EntityRef, NO_ENTITY } from "./ecs/entity.ts";
export { defineEvent, type EventType } from "./ecs/events.ts";
export {
  asset,
  bool,
  entityRef,
  f32,
  f64,
  i32,
  json,
  oneOf,
  quatf,
  rgb,
  text,
  u32,
  vec2f,
  vec3f,
  vec4f,
} from "./ecs/field.ts";
export { Name } from "./ecs/name.ts";
export { without } from "./ecs/query.ts";
export { defineResource, type Resource } from "./ecs/resource.ts";
export {
  defineSystem,
  defineSystemSet,
  type Phase,
  type System,
  type SystemSet,
} from "./ecs/system.ts";
export type { World } from "./ecs/world.ts";
export {
  type Action,
  type Control,
  defineAction,
  defineStick,
  type Stick,
} from "./input/actions.ts";
export { type Bindings, Input } from "./input/input.ts";
export { type Recording, recordInput, replayInput } from "./input/replay.ts";
export { getInputSource, InputSource, inputOf, removeInputSource } from "./input/sources.ts";
export type { Bounds } from "./math/bounds.ts";
export { type Color, hsl } from "./math/color.ts";
export { type EulerOrder, eulerFromQuat, quatFromEuler } from "./math/euler.ts";
export { Random } from "./math/random.ts";
export type { Quat, Vec3 } from "./math/types.ts";
export { Hud, Label } from "./platform/browser/hud.ts";
export { createApp, type StartOptions, start } from "./platform/browser/start.ts";
export { defaultPlugins } from "./platform/plugins/default-plugins.ts";
export { simulationPlugins } from "./platform/plugins/simulation-plugins.ts";
export { Camera } from "./render/camera.ts";
export { showSkeleton, showSkinning } from "./render/debug/rig-views.ts";
export { Environment, Fog, Sky } from "./render/environment/served.ts";
export { defineShader, type Shader } from "./render/gpu/shader.ts";
export { definePass, type Pass } from "./render/graph/pass.ts";
export type { PassContext } from "./render/graph/pass-context.ts";
export {
  type BufferHandle,
  defineBuffer,
  defineTexture,
  Output,
  type TextureHandle,
} from "./render/graph/resources.ts";
export {
  AmbientLight,
  BoxLight,
  CapsuleLight,
  DirectionalLight,
  PointLight,
  SpotLight,
  WedgeLight,
} from "./render/lights/components.ts";
export { emitParticles } from "./render/particles/components.ts";
export { ParticleEmitter } from "./render/particles/served.ts";
export {
  AmbientOcclusion,
  AntiAliasing,
  AutoExposure,
  Bloom,
  Outline,
  SelectionRing,
} from "./render/post/effects.ts";
export { Mirror, Water } from "./render/reflections/served.ts";
export { splash } from "./render/reflections/splash.ts";
export { type Picture, Renderer, type RenderStats } from "./render/renderer.ts";
export { RenderSettings } from "./render/settings.ts";
export { shaderModules } from "./render/shader-modules.ts";
export { BlobShadow, NoShadow, Shadows } from "./render/shadows/index.ts";
export { defineSurface } from "./render/surfaces/define-surface.ts";
export { Foliage } from "./render/surfaces/foliage.ts";
export { Glass } from "./render/surfaces/glass.ts";
export { Bump, Displacement, NoiseBump, Parallax, Triplanar } from "./render/surfaces/relief.ts";
export { Skin } from "./render/surfaces/skin.ts";
export { Wet } from "./render/surfaces/wet.ts";
export { GBuffer, SceneColor } from "./render/targets.ts";
export { Wind } from "./render/wind.ts";
export { nameAsset } from "./scene/files/asset-names.ts";
export { findById, Unsaved } from "./scene/files/components.ts";
export { type Migration, type SceneDocument, setMigrations } from "./scene/files/migrations.ts";
export { unloadScene } from "./scene/files/scene-members.ts";
export { type LoadedScene, loadScene, serializeScene } from "./scene/files/scenes.ts";
export { Hidden } from "./scene/hidden.ts";
export { MeshRenderer } from "./scene/mesh-renderer.ts";
export { Model, ModelLoaded } from "./scene/model.ts";
export { definePrefab, loadPrefab, type Prefab } from "./scene/prefab.ts";
export { findByName, findDescendant, findWithin, getBounds } from "./scene/queries.ts";
export { type Hit, type Ray, type RaycastOptions, raycast } from "./scene/raycast.ts";
export { GameLoaded } from "./scene/saves/game-loaded.ts";
export { type SaveStore, Saves } from "./scene/saves/save-store.ts";
export { deleteSave, listSaves, loadGame, saveGame } from "./scene/saves/slots.ts";
export { restoreGame, serializeGame } from "./scene/saves/snapshot.ts";
export { findByTag, hasTag, Tags } from "./scene/tags.ts";
export {
  type Collision,
  CollisionEntered,
  CollisionExited,
  type Touch,
  TriggerEntered,
  TriggerExited,
} from "./script/contacts.ts";
export { send } from "./script/runner.ts";
export { defineScript, type Script, type SelfOf } from "./script/script.ts";
export type { Task } from "./script/task.ts";
export { type Coroutine, wait, waitFor, waitUntil } from "./script/waits.ts";
export { getChildren, getDescendants, getParent, Parent } from "./transform/hierarchy.ts";
export { Ground, type GroundHit } from "./transform/locomotion.ts";
export {
  rotateX,
  rotateY,
  rotateZ,
  setPosition,
  teleport,
  translate,
  turnTowards,
} from "./transform/motion.ts";
export { lookFrom, Transform } from "./transform/transform.ts";
export {
  distanceBetween,
  getDisplayedMatrix,
  getWorldMatrix,
  getWorldPosition,
  lookAt,
  setParent,
} from "./transform/world-space.ts";
