// Between a wheel's Transform and its place on the chassis.
import { mat4, quatn, vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { chain, noRotation, type Rotation, type Vector } from "../../math/rotations.ts";
import { composeMatrix } from "../../math/trs.ts";
import type { Quat, Vec3 } from "../../math/types.ts";
import { isModelLoading } from "../../scene/model.ts";
import { getParent } from "../../transform/hierarchy.ts";
import { Transform } from "../../transform/transform.ts";
import { familyOf, matrixBetween, meshOf, pointsOf } from "../shapes/sources.ts";
import { differs, newPose, newStretch, readPose } from "../world-pose.ts";
import { Wheel, type WheelSettings } from "./components.ts";

/** Metres, for a wheel that has no mesh to fit. */
const USUAL_RADIUS = 0.35;
/** A Transform that differs by more from what the engine wrote has been moved by the game. */
const NOISE = 1e-4;

/** One wheel for one step. The chassis's space is in metres, whatever its scale. */
export class Mount {
  readonly settings: WheelSettings;
  /** Where its centre rests, in the chassis's space. */
  readonly home: Vec3;
  private readonly stretch = newStretch();
  private readonly chassisFromParent = newStretch();
  private parentTurn: Rotation = noRotation();
  /** A metre up the chassis, in the parent's space. */
  private readonly up: Vector;

  constructor(
    private readonly world: World,
    private readonly chassis: Entity,
    readonly entity: Entity,
  ) {
    this.settings = world.get(entity, Wheel);
    this.findParent();
    this.up = vec3n.transformMat4Upper3x3([0, 1, 0], mat4.inverse(this.chassisFromParent));
    this.followGame();
    this.home = vec3n.transformMat4(this.settings.mountedAt, this.chassisFromParent) as Vec3;
    this.settings.radius ||= this.fitRadius();
  }

  /** Writes `settings` back, and turns the entity as they say. */
  show(): void {
    const { world, entity, settings } = this;
    world.set(entity, Wheel, settings);
    world.set(entity, Transform, this.shown());
  }

  /** By local transforms, as world matrices are coarse far from the origin. */
  private findParent(): void {
    const { world, chassis, chassisFromParent } = this;
    for (let up = getParent(world, this.entity); up !== chassis; up = getParent(world, up)) {
      const { position, rotation, scale } = world.get(up, Transform);
      mat4.multiply(composeMatrix(position, rotation, scale), chassisFromParent, chassisFromParent);
      this.parentTurn = chain(rotation, this.parentTurn);
    }
    readPose(world, chassis, newPose(), this.stretch);
    mat4.multiply(this.stretch, chassisFromParent, chassisFromParent);
  }

  /** Its steering and rolling, in the parent's space. */
  private turn(): Rotation {
    const { parentTurn, settings } = this;
    const turn = quatn.rotateX(quatn.fromAxisAngle([0, 1, 0], settings.yaw), settings.roll);
    return chain(quatn.conjugate(parentTurn), turn, parentTurn);
  }

  private shown(): { position: Vector; rotation: Rotation } {
    const { mountedAt, mountedTurn, lift } = this.settings;
    const position = vec3n.addScaled(mountedAt, this.up, lift);
    return { position, rotation: chain(this.turn(), mountedTurn) };
  }

  private followGame(): void {
    const { settings } = this;
    const { position, rotation } = this.world.get(this.entity, Transform);
    const shown = this.shown();
    const noise = NOISE * Math.max(1, vec3n.length(position));
    if (!settings.isMounted || differs(position, shown.position, noise)) {
      settings.mountedAt = vec3n.addScaled(position, this.up, -settings.lift) as Vec3;
    }
    if (!settings.isMounted || differs(rotation, shown.rotation, NOISE)) {
      settings.mountedTurn = chain(quatn.conjugate(this.turn()), rotation) as Quat;
    }
    settings.isMounted = true;
  }

  /** The farthest that its meshes reach from the axle. 0 while one is loading. */
  private fitRadius(): number {
    const { world, entity, chassis } = this;
    const family = familyOf(world, entity);
    if (family.some((member) => isModelLoading(world, member))) return 0;
    const chassisFromWheel = mat4.multiply(this.stretch, matrixBetween(world, chassis, entity));
    let radius = 0;
    for (const member of family) {
      const mesh = meshOf(world, member);
      const points = mesh ? pointsOf(world, { entity: member, mesh }, entity) : new Float32Array();
      for (let at = 0; at < points.length; at += 3) {
        const [, y, z] = vec3n.transformMat4Upper3x3(points.subarray(at), chassisFromWheel);
        radius = Math.max(radius, Math.hypot(y, z));
      }
    }
    return radius || USUAL_RADIUS;
  }
}
