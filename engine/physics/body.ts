import { quatn, vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { TELEPORTED } from "../transform/kernel/flags.ts";
import { TransformState } from "../transform/transform-state.ts";
import { RigidBody } from "./components.ts";
import { fromVector, type Rapier, rapier, toRotation, toVector } from "./rapier.ts";
import { differs, newPose, ROTATION, readPose, SCALE, writePose } from "./world-pose.ts";

const current = newPose();

/** An entity's RigidBody in Rapier. */
export class Body {
  readonly handle: Rapier.RigidBody;
  /** As Rapier was last told, or last said. */
  readonly pose = newPose();
  type = "";
  isContinuous = false;
  private isHeld = false;
  private wasAsleep = false;

  constructor(
    private readonly world: World,
    scene: Rapier.World,
    readonly entity: Entity,
  ) {
    const [x, y, z] = readPose(world, entity, this.pose);
    const description = rapier.RigidBodyDesc.dynamic().setTranslation(x, y, z);
    this.handle = scene.createRigidBody(description.setRotation(toRotation(this.pose, ROTATION)));
    this.configure();
  }

  /** Gives Rapier the component's fields. */
  configure(): void {
    const { handle, world, entity } = this;
    const settings = world.get(entity, RigidBody);
    const { Dynamic, KinematicPositionBased, Fixed } = rapier.RigidBodyType;
    const types = { dynamic: Dynamic, kinematic: KinematicPositionBased, static: Fixed };
    if (![...settings.velocity, ...settings.angularVelocity].every(Number.isFinite)) {
      throw new Error(
        `The RigidBody of ${labelOf(world, entity)} has a velocity that is not finite.`,
      );
    }
    const wanted = this.isHeld ? Fixed : types[settings.type];
    if (handle.bodyType() !== wanted) handle.setBodyType(wanted, true);
    this.type = settings.type;
    handle.setGravityScale(settings.gravityScale, true);
    handle.setLinearDamping(settings.damping);
    handle.setAngularDamping(settings.angularDamping);
    handle.lockRotations(settings.lockRotation, true);
    handle.enableCcd(settings.continuous);
    this.isContinuous = settings.continuous;
    if (wanted === Dynamic) {
      handle.setLinvel(toVector(settings.velocity), true);
      handle.setAngvel(toVector(settings.angularVelocity), true);
    }
    this.spreadMass();
  }

  /** While held it is fixed, and its component keeps the velocity. */
  hold(isHeld: boolean): void {
    if (isHeld === this.isHeld) return;
    this.isHeld = isHeld;
    this.configure();
  }

  /** Shares the mass among the solid colliders, by volume. */
  spreadMass(): void {
    const { handle } = this;
    if (this.type !== "dynamic") return;
    const mass = this.world.store(RigidBody).mass[this.entity];
    const colliders = Array.from({ length: handle.numColliders() }, (_, index) =>
      handle.collider(index),
    );
    const volumes = colliders.map((collider) => (collider.isSensor() ? 0 : collider.volume()));
    const total = volumes.reduce((sum, volume) => sum + volume, 0);
    for (const [index, collider] of colliders.entries())
      collider.setMass((mass * volumes[index]) / (total || 1));
    handle.setAdditionalMass(total > 0 ? 0 : mass, true);
    handle.recomputeMassPropertiesFromColliders();
  }

  /** Takes up what the game has done to the Transform. */
  follow(delta: number): void {
    const { world, entity, handle, pose } = this;
    const isKinematic = this.type === "kinematic";
    if (isKinematic) this.drift(delta);
    readPose(world, entity, current);
    if (!differs(current, pose, 0, pose.length)) return;
    Object.assign(pose, current);
    if (isKinematic && !(world.resource(TransformState).flags[entity] & TELEPORTED)) {
      handle.setNextKinematicTranslation(toVector(pose));
      handle.setNextKinematicRotation(toRotation(pose, ROTATION));
    } else {
      handle.setTranslation(toVector(pose), true);
      handle.setRotation(toRotation(pose, ROTATION), true);
    }
  }

  /** Gives the components what Rapier has worked out. */
  report(): void {
    const { world, entity, handle } = this;
    if (this.type !== "dynamic" || this.isHeld) return;
    const isAsleep = handle.isSleeping();
    if (isAsleep && this.wasAsleep) return;
    this.wasAsleep = isAsleep;
    const { x, y, z, w } = handle.rotation();
    writePose(world, entity, fromVector(handle.translation()), [x, y, z, w]);
    readPose(world, entity, this.pose);
    this.reportVelocity();
  }

  reportVelocity(): void {
    if (this.isHeld) return;
    const { velocity, angularVelocity } = this.world.store(RigidBody);
    velocity.set(fromVector(this.handle.linvel()), this.entity * 3);
    angularVelocity.set(fromVector(this.handle.angvel()), this.entity * 3);
  }

  private drift(delta: number): void {
    const { world, entity } = this;
    const { velocity, angularVelocity } = world.get(entity, RigidBody);
    const rate = vec3n.length(angularVelocity);
    if (rate === 0 && vec3n.lengthSq(velocity) === 0) return;
    readPose(world, entity, current);
    const turn = quatn.fromAxisAngle(vec3n.normalize(angularVelocity), rate * delta);
    const rotation = quatn.normalize(quatn.multiply(turn, current.slice(ROTATION, SCALE)));
    writePose(world, entity, vec3n.addScaled(current, velocity, delta), rotation);
  }
}
