// `minamo/extend`: what a plugin needs beyond a game's API. Whatever is exported here is a promise.

export { editPose } from "./animation/edit-pose.ts";
export { type Poser, Posers } from "./animation/posing.ts";
export { type Catalog, Catalogs } from "./app/catalog.ts";
export { changesOf } from "./app/changes.ts";
export { FrameDrivers } from "./app/clock.ts";
export { type AssetSource, AssetSources } from "./assets/asset-source.ts";
export type { StepChanges } from "./ecs/changes/step-changes.ts";
export type { AnyComponent, Schema } from "./ecs/component.ts";
export { defineField, type FieldType } from "./ecs/custom-field.ts";
export { defineExtension, type Extension } from "./ecs/extension.ts";
export type { Field } from "./ecs/field.ts";
export {
  birthOf,
  columnsOf,
  componentsIn,
  fileNameOf,
  findComponent,
  resourcesIn,
  slotCountOf,
} from "./ecs/inspection.ts";
export { servedBy } from "./ecs/plugins.ts";
export { Dependents } from "./ecs/structure.ts";
export type { StepInput } from "./input/devices.ts";
export { captureStepInput, queueStepInput } from "./input/sources.ts";
export { type PageView, PageViews } from "./platform/browser/game-loop.ts";
export { addView } from "./render/camera-view.ts";
export { presentationPlugin } from "./render/presentation.ts";
export { View } from "./render/view.ts";
export { findPart, partOf } from "./scene/parts.ts";
export { LoadListeners } from "./scene/saves/game-loaded.ts";
export { type SnapshotKeeper, SnapshotKeepers } from "./scene/snapshots/keepers.ts";
export { type RestoreOptions, restoreSnapshot } from "./scene/snapshots/restore.ts";
export { type Snapshot, type SnapshotOptions, takeSnapshot } from "./scene/snapshots/take.ts";
export { type Sweep, Sweepers } from "./scene/sweeps.ts";
export { type Stride, StrideListeners } from "./transform/locomotion.ts";
export { movedEntities } from "./transform/moved.ts";
export { OriginListeners } from "./transform/origin-shifts.ts";
export { JumpListeners } from "./transform/transform-state.ts";
