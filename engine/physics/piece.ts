import { mat4, vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import type { Body } from "./body.ts";
import { groupsOf } from "./components.ts";
import type { Outlook } from "./contacts/smoother.ts";
import type { Neighbourhood } from "./contacts/surroundings.ts";
import type { Owner } from "./owner.ts";
import { type Rapier, rapier, toRotation, toVector } from "./rapier.ts";
import type { Shape, Side, VastSurface } from "./shapes/shape.ts";
import type { Settings } from "./shapes/shapes.ts";
import {
  combinePoses,
  differs,
  invertPose,
  isRestretched,
  newPose,
  newStretch,
  type Pose,
  pointOutside,
  ROTATION,
  readPose,
  rotationOf,
  type Stretch,
} from "./world-pose.ts";

/** Below this, a change in a pose that was worked out from others is rounding error. */
const NOISE = 1e-4;

export type Form = Side | "shell";

/** Where a piece's anchor is. */
export interface Placement {
  /** In its body's space, or the world's if it has none. */
  readonly pose: Pose;
  readonly stretch: Stretch;
}

/** Undefined where there can be no collider: at a scale of zero, or one that is not finite. */
export function placementOf(
  world: World,
  anchor: Entity,
  body: Body | undefined,
  shift?: Vec3,
): Placement | undefined {
  const [pose, stretch] = [newPose(), newStretch()];
  if (!readPose(world, anchor, pose, stretch) || mat4.determinant(stretch) === 0) return undefined;
  for (let axis = 0; shift && axis < 3; axis++) pose[axis] += shift[axis];
  if (!body) return { pose, stretch };
  const isBody = body.entity === anchor && !shift;
  return { pose: isBody ? newPose() : combinePoses(invertPose(body.pose), pose), stretch };
}

function describe(
  description: Rapier.ColliderDesc,
  settings: Settings,
  pose: Pose,
): Rapier.ColliderDesc {
  const { ActiveCollisionTypes: Types, ActiveEvents, CoefficientCombineRule } = rapier;
  const sensed = Types.DEFAULT | Types.KINEMATIC_FIXED | Types.KINEMATIC_KINEMATIC;
  return description
    .setTranslation(pose[0], pose[1], pose[2])
    .setRotation(toRotation(pose, ROTATION))
    .setFriction(settings.friction)
    .setRestitution(settings.bounce)
    .setRestitutionCombineRule(CoefficientCombineRule.Max)
    .setSensor(settings.trigger)
    .setCollisionGroups(groupsOf(settings))
    .setActiveEvents(ActiveEvents.COLLISION_EVENTS)
    .setActiveCollisionTypes(settings.trigger ? sensed : Types.DEFAULT);
}

/** One collider of Rapier's: all of a Collider, or one of its meshes. It keeps its shape for life. */
export class Piece implements Owner {
  readonly entity: Entity;
  readonly handle: Rapier.Collider;
  readonly isTrigger: boolean;
  readonly isCharacter = false;
  readonly isLoose: boolean;
  readonly reach: number;
  readonly vast: VastSurface | undefined;
  readonly groups: number;
  /** `handle` is the front. It gains the others when a body comes that needs them. */
  readonly forms: Partial<Record<Form, Rapier.Collider>>;
  readonly isMesh: boolean;
  /** The smoother's: what is around it, and whether Rapier asks about each of its contacts. */
  neighbourhood: Neighbourhood | undefined;
  outlook: Outlook | undefined;
  isFiltered = false;
  private readonly centre: Vec3;

  constructor(
    private readonly scene: Rapier.World,
    readonly part: Entity,
    readonly anchor: Entity,
    readonly body: Body | undefined,
    private readonly settings: Settings,
    readonly shape: Shape,
    private placement: Placement,
  ) {
    this.isTrigger = settings.trigger;
    this.entity = this.isTrigger || !body ? part : body.entity;
    this.isLoose = body?.type === "dynamic";
    this.reach = shape.reach;
    this.vast = shape.vast;
    this.centre = shape.centre;

    this.groups = groupsOf(settings);
    try {
      this.handle = this.create(shape.description);
    } catch {
      // Rapier works a hull out only as it makes the collider, and does not say what went wrong.
      throw new Error("its mesh has no volume.");
    }
    this.forms = { front: this.handle };
    this.isMesh = shape.seenFrom !== undefined;
  }

  /** No part of it is farther from its body's position. */
  get reachFromBody(): number {
    return vec3n.length(this.placement.pose) + vec3n.length(this.centre) + this.reach;
  }

  form(kind: Form): Rapier.Collider {
    const { forms, shape } = this;
    if (forms[kind]) return forms[kind];
    const description = kind === "shell" ? shape.shell?.() : shape.seenFrom?.(kind);
    if (!description) return this.handle;
    forms[kind] = this.create(description.setActiveHooks(rapier.ActiveHooks.FILTER_CONTACT_PAIRS));
    return forms[kind];
  }

  /** Whether its shape is still right for a placement. */
  fits({ stretch }: Placement): boolean {
    return !isRestretched(stretch, this.placement.stretch);
  }

  /** False if it is there already. */
  moveTo({ pose: wanted }: Placement): boolean {
    const { body, placement } = this;
    if (!differs(wanted, placement.pose, body ? NOISE : 0)) return false;
    this.placement = { pose: wanted, stretch: placement.stretch };
    const { pose } = this;
    for (const form of Object.values(this.forms)) {
      if (body) {
        form.setTranslationWrtParent(toVector(pose));
        form.setRotationWrtParent(toRotation(pose, ROTATION));
      } else {
        form.setTranslation(toVector(pose));
        form.setRotation(toRotation(pose, ROTATION));
      }
    }
    return true;
  }

  /** Puts it where it is on a body at `bodyPose`, which Rapier would do only in its next step. */
  showOn(bodyPose: Pose): void {
    const pose = combinePoses(bodyPose, this.pose);
    this.handle.setTranslation(toVector(pose));
    this.handle.setRotation(toRotation(pose, ROTATION));
  }

  private create(description: Rapier.ColliderDesc): Rapier.Collider {
    const { scene, settings, pose, body } = this;
    return scene.createCollider(describe(description, settings, pose), body?.handle);
  }

  private get pose(): Pose {
    const { pose } = this.placement;
    return [...pointOutside(pose, this.centre), ...rotationOf(pose)];
  }
}
