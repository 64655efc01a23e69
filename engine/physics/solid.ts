import { vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import { messageOf } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { getWorldMatrix } from "../transform/world-space.ts";
import type { Body } from "./body.ts";
import { Collider, groupsOf } from "./components.ts";
import { type Rapier, rapier, toRotation, toVector } from "./rapier.ts";
import { ignoredFields, type Shape, shapeOf } from "./shapes.ts";
import {
  differs,
  makeRelative,
  newPose,
  type Pose,
  ROTATION,
  readPose,
  SCALE,
} from "./world-pose.ts";

/** Below this, a change in a pose that was worked out from others is rounding error. */
const NOISE = 1e-3;
const UNMOVED = newPose().slice(0, SCALE);
const current = newPose();
const currentMatrix = new Float32Array(16);

/** An entity's Collider in Rapier. It is made anew when anything but its place changes. */
export class Solid {
  /** Missing while a model loads, or if the shape is faulty. */
  handle: Rapier.Collider | undefined;
  isWaiting = false;
  readonly isTrigger: boolean;
  /** In its body's space, or the world's if it has none. */
  private readonly pose = newPose();
  private readonly matrix = new Float32Array(16);
  private readonly bodyType: string | undefined;
  private centre: Vec3 = [0, 0, 0];

  constructor(
    private readonly world: World,
    scene: Rapier.World,
    readonly entity: Entity,
    readonly body: Body | undefined,
  ) {
    const settings = world.get(entity, Collider);
    this.isTrigger = settings.trigger;
    this.bodyType = body?.type;
    for (const field of ignoredFields(settings)) {
      world.log.warn(
        `The Collider of ${labelOf(world, entity)} ignores "${field}": its shape is "${settings.shape}".`,
      );
    }
    const scale = this.readPose(this.pose).slice(SCALE) as Vec3;
    let shape: Shape | undefined;
    try {
      shape = shapeOf(world, entity, settings, scale, body?.type === "dynamic");
      this.isWaiting = !shape;
      if (!shape || scale.includes(0)) return;
      this.centre = shape.centre;
      this.handle = scene.createCollider(this.describe(shape), body?.handle);
      body?.spreadMass();
    } catch (error) {
      // Rapier works a hull out only as it makes the collider, and does not say what went wrong.
      const reason = shape ? "its mesh has no volume." : messageOf(error);
      world.log.error(`The Collider of ${labelOf(world, entity)} does nothing: ${reason}`);
    }
  }

  /** Takes up what the game has done to the Transform. False if it must be made anew. */
  follow(body: Body | undefined): boolean {
    const { handle, pose } = this;
    if (this.isWaiting || body !== this.body || body?.type !== this.bodyType) return false;
    if (!body && !this.hasMoved()) return true;
    this.readPose(current);
    const isRescaled = pose.some(
      (part, at) => at >= SCALE && Math.abs(current[at] - part) > Math.abs(part) * NOISE,
    );
    if (isRescaled) return false;
    if (!handle || !differs(current, pose, 0, SCALE, body ? NOISE : 0)) return true;
    Object.assign(pose, current.slice(0, SCALE));
    if (body) {
      handle.setTranslationWrtParent(toVector(this.position));
      handle.setRotationWrtParent(toRotation(pose, ROTATION));
    } else {
      handle.setTranslation(toVector(this.position));
      handle.setRotation(toRotation(pose, ROTATION));
    }
    return true;
  }

  /** Most scenery never does, and this is far cheaper than working its pose out. */
  private hasMoved(): boolean {
    getWorldMatrix(this.world, this.entity, currentMatrix);
    let isSame = true;
    for (let at = 0; at < 16; at++) isSame &&= currentMatrix[at] === this.matrix[at];
    if (!isSame) this.matrix.set(currentMatrix);
    return !isSame;
  }

  private get position(): Vec3 {
    return vec3n.add(
      this.pose,
      vec3n.transformQuat(this.centre, this.pose.slice(ROTATION, SCALE)),
    ) as Vec3;
  }

  private readPose(out: Pose): Pose {
    const { body, entity } = this;
    if (body?.entity === entity) return Object.assign(out, body.pose, UNMOVED);
    readPose(this.world, entity, out);
    if (body) makeRelative(out, body.pose);
    return out;
  }

  private describe({ description }: Shape): Rapier.ColliderDesc {
    const settings = this.world.get(this.entity, Collider);
    const { ActiveCollisionTypes: Types, ActiveEvents, CoefficientCombineRule } = rapier;
    const sensed = Types.DEFAULT | Types.KINEMATIC_FIXED | Types.KINEMATIC_KINEMATIC;
    return description
      .setTranslation(...this.position)
      .setRotation(toRotation(this.pose, ROTATION))
      .setFriction(settings.friction)
      .setRestitution(settings.bounce)
      .setRestitutionCombineRule(CoefficientCombineRule.Max)
      .setSensor(settings.trigger)
      .setCollisionGroups(groupsOf(settings))
      .setActiveEvents(ActiveEvents.COLLISION_EVENTS)
      .setActiveCollisionTypes(settings.trigger ? sensed : Types.DEFAULT);
  }
}
