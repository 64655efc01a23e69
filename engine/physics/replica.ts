import { ChangeReader } from "../ecs/changes/reader.ts";
import type { AnyComponent } from "../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import type { World } from "../ecs/world.ts";
import { getParent } from "../transform/hierarchy.ts";
import { reportStride } from "../transform/locomotion.ts";
import { Transform } from "../transform/transform.ts";
import { Hierarchy } from "../transform/tree.ts";
import { ActiveBodies } from "./active-bodies.ts";
import { Body, type BodyHost } from "./body.ts";
import { type ChangeListener, ChangeWatch } from "./change-watch.ts";
import { Character } from "./character/character.ts";
import { CharacterController } from "./character/component.ts";
import { Collider, PhysicsUse, RigidBody, Suspended } from "./components.ts";
import { Surroundings } from "./contacts/surroundings.ts";
import type { Finder } from "./finder.ts";
import type { Piece } from "./piece.ts";
import { poseOf, type Rapier } from "./rapier.ts";
import { type PieceHost, Solid } from "./solid.ts";
import { newPose, readPose } from "./world-pose.ts";

const PHYSICAL: AnyComponent[] = [RigidBody, CharacterController, Collider];

const holds = (world: World, entity: Entity, component: AnyComponent): boolean =>
  world.isAlive(entity) &&
  world.has(entity, component) &&
  world.has(entity, Transform) &&
  (component === Transform || !world.resource(Suspended).has(entity));

/** Keeps Rapier's bodies and colliders in line with the components, which are the truth. */
export class Replica implements PieceHost, BodyHost {
  readonly bodies = new Map<Entity, Body>();
  readonly characters = new Map<Entity, Character>();
  readonly active: ActiveBodies;
  readonly surroundings: Surroundings;
  readonly watch: ChangeWatch;
  /** Entities have gained or lost physics since Rapier last heard. */
  isBehind = true;
  /** Removed colliders, whose owners are needed until their last events have come. */
  readonly leaving: Rapier.Collider[] = [];
  /** Removed characters, which have yet to leave what they touched. */
  readonly departed: Character[] = [];
  private readonly solids = new Map<Entity, Solid>();
  private readonly changedBodies: ChangeReader;
  private readonly changedColliders: ChangeReader;
  private readonly toFollow = new Set<Entity>();
  private readonly toRefit = new Set<Solid>();
  /** Entities that may have been made in Rapier before the system that spawned them returned. */
  private readonly early = new Set<Entity>();
  private readonly waiting = new Set<Solid>();
  /** Bodies whose colliders are not where the body is, as Rapier moves those only in a step. */
  private readonly toShow = new Set<Body>();
  private readonly shown = new Set<Body>();
  private readonly listener: ChangeListener = {
    moved: (entity) => this.noteMoved(entity),
    redrawn: (entity) => this.noteRedrawn(entity),
  };

  constructor(
    readonly world: World,
    readonly scene: Rapier.World,
    private readonly finder: Finder,
  ) {
    this.active = new ActiveBodies(scene, this.bodies);
    this.surroundings = new Surroundings(scene, finder);
    this.watch = new ChangeWatch(world);
    this.changedBodies = new ChangeReader(world, RigidBody);
    this.changedColliders = new ChangeReader(world, Collider);
  }

  /** Makes queries see what the game has done since the last step. It does not alter the next. */
  refresh(): void {
    const { isReshaped, written } = this.world.resource(PhysicsUse);
    if (this.isBehind || isReshaped) {
      this.catchUp();
      this.changedBodies.skip();
    }
    if (written.size > 0) this.make(() => written);
    for (const entity of written) this.early.add(entity);
    written.clear();
    this.follow();
    for (const body of this.toShow) {
      for (const piece of body.pieces) {
        piece.showOn(body.pose);
        this.finder.displace(piece);
        this.surroundings.noteMoved(piece);
      }
      this.shown.add(body);
    }
    this.toShow.clear();
  }

  /** With its place, velocity and mass as the components now give them. */
  currentBody(entity: Entity): Body | undefined {
    this.refresh();
    const body = this.bodies.get(entity);
    if (body) this.configure(body);
    this.follow();
    body?.spreadMass();
    return body;
  }

  /** A snapshot has restored these. They are there at once, and the next step sees no teleport. */
  putBack(entities: ReadonlySet<Entity>): void {
    this.isBehind = true;
    this.refresh();
    this.watch.overlookTeleports(entities);
    for (const body of this.bodies.values()) {
      if (body.isTravelling && this.watch.isTeleported(body.entity)) body.place();
    }
  }

  beginStep(delta: number): void {
    // No hook tells of what a system made and then took away again before it returned.
    for (const entity of this.early) {
      for (const component of [Transform, ...PHYSICAL]) {
        if (!holds(this.world, entity, component)) this.removeComponent(entity, component);
      }
    }
    this.early.clear();
    this.catchUp();
    this.active.prune();
    for (const body of this.active.list) {
      if (body.type === "kinematic") body.drift(delta);
    }
    for (const solid of this.waiting) this.toRefit.add(solid);
    this.follow();
    for (const body of this.active.list) {
      if (body.isTravelling && this.watch.isTeleported(body.entity)) body.place();
    }
    // Those that queries have seen ahead of their body go back, and the new ones come along.
    for (const body of this.shown.union(this.toShow)) {
      const pose = poseOf(body.handle);
      for (const piece of body.pieces) {
        piece.showOn(pose);
        this.surroundings.noteMoved(piece);
      }
    }
    this.shown.clear();
    this.toShow.clear();
  }

  /** Gives the Transforms what Rapier has worked out: parents first, as a child's depends on theirs. */
  reportBodies(): void {
    const { world } = this;
    const depthOf = (entity: Entity): number =>
      entity ? depthOf(getParent(world, entity)) + 1 : 0;
    const nested: Body[] = [];
    this.active.noteWoken();
    for (const body of this.active.list) {
      if (getParent(world, body.entity)) nested.push(body);
      // Its colliders have gone with it, so there is nothing to follow.
      else if (body.report()) this.watch.accept(body.entity);
    }
    for (const body of nested.sort((a, b) => depthOf(a.entity) - depthOf(b.entity))) {
      body.report();
      this.noteSubtree(body.entity);
    }
  }

  /** What physics has written to the components is no change of the game's. */
  endStep(): void {
    this.changedBodies.skip(this.active.list.map(({ entity }) => entity));
    this.world.resource(PhysicsUse).written.clear();
    this.watch.endStep();
  }

  /** The entity is losing a component. */
  removeComponent(entity: Entity, component: AnyComponent): void {
    const isAll = component === Transform;
    if (isAll) {
      this.watch.remove(entity);
      this.toFollow.delete(entity);
    }
    if (isAll || component === Collider) this.removeSolid(entity);
    if (component === CharacterController && this.characters.has(entity)) {
      reportStride(this.world, entity);
    }
    if (isAll || component === CharacterController) this.removeCharacter(entity);
    if (isAll || component === RigidBody) this.removeBody(entity);
  }

  /** Takes the entity's own body, collider and character away, or brings them back. */
  suspend(entity: Entity, isSuspended: boolean): void {
    const suspended = this.world.resource(Suspended);
    if (!isSuspended) this.isBehind = suspended.delete(entity) || this.isBehind;
    else for (const component of PHYSICAL) this.removeComponent(entity, component);
    if (isSuspended) suspended.add(entity);
  }

  stir(body: Body): void {
    this.active.stir(body);
  }

  added(piece: Piece): void {
    this.finder.owners.set(piece.handle.handle, piece);
    piece.body?.pieces.add(piece);
    this.moved(piece);
  }

  moved(piece: Piece): void {
    const { body } = piece;
    this.finder.displace(piece);
    this.surroundings.noteMoved(piece);
    if (!body) return;
    body.isMassOutdated = true;
    this.stir(body);
    this.toShow.add(body);
  }

  remove(piece: Piece): void {
    const { body } = piece;
    this.finder.forget(piece);
    this.surroundings.noteRemoved(piece);
    for (const form of Object.values(piece.forms)) {
      this.leaving.push(form);
      this.scene.removeCollider(form, true);
    }
    if (!body) return;
    body.pieces.delete(piece);
    body.isMassOutdated = true;
    this.stir(body);
  }

  /** Makes what is new, and makes anew what has changed. */
  private catchUp(): void {
    const { world, bodies, characters } = this;
    for (const entity of this.changedBodies.read()) {
      const body = bodies.get(entity);
      if (body) this.configure(body);
    }
    for (const entity of this.changedColliders.read()) this.removeSolid(entity);
    world.resource(PhysicsUse).isReshaped = false;
    for (const [entity, { isOutdated }] of characters) {
      if (isOutdated) this.removeCharacter(entity);
    }
    if (!this.isBehind) return;
    this.isBehind = false;
    this.make((component) => world.query(component, Transform));
  }

  /** Makes what the candidates have as components, and lack in Rapier. */
  private make(candidates: (component: AnyComponent) => Iterable<Entity>): void {
    const { world } = this;
    const lacking = (component: AnyComponent, made: Map<Entity, unknown>): Set<Entity> => {
      const found = new Set<Entity>();
      for (const entity of candidates(component)) {
        if (!made.has(entity) && holds(world, entity, component)) found.add(entity);
      }
      return found;
    };
    for (const entity of lacking(RigidBody, this.bodies)) this.addMover(entity, RigidBody);
    for (const entity of lacking(CharacterController, this.characters))
      this.addMover(entity, CharacterController);
    const colliders = lacking(Collider, this.solids);
    // A body must be where its Transform is before a collider is placed on it.
    if (colliders.size > 0) this.follow();
    for (const entity of colliders) this.addSolid(entity);
  }

  private configure(body: Body): void {
    const { type } = body;
    body.configure();
    if (body.type !== type) this.noteRole(body.entity);
  }

  private addMover(entity: Entity, component: AnyComponent): void {
    const { world, scene, finder } = this;
    const pose = newPose();
    if (!readPose(world, entity, pose)) {
      this.isBehind = true;
      return;
    }
    if (component === RigidBody) {
      const body = new Body(this, entity, pose);
      this.bodies.set(entity, body);
      this.active.add(body);
    } else this.characters.set(entity, new Character(world, scene, finder, this.watch, entity));
    this.watch.add(entity, true);
    this.noteRole(entity);
  }

  /** Takes up what the game has moved, and the meshes that it has changed. */
  private follow(): void {
    const { toFollow, toRefit } = this;
    this.watch.scan(this.listener);
    if (toFollow.size + toRefit.size === 0) return;
    for (const entity of toFollow) {
      const body = this.bodies.get(entity);
      if (body?.follow()) this.toShow.add(body);
      this.characters.get(entity)?.follow();
    }
    for (const solid of toRefit) {
      solid.refit();
      if (solid.isWaiting) this.waiting.add(solid);
      else this.waiting.delete(solid);
    }
    for (const entity of toFollow) this.followSolids(entity);
    toFollow.clear();
    toRefit.clear();
  }

  /** Its own Collider, and those above it that have its mesh as a piece. */
  private followSolids(entity: Entity): void {
    const own = this.solids.get(entity);
    if (own && !own.isOn(this.bodyOver(entity))) {
      this.removeSolid(entity);
      this.addSolid(entity);
    }
    for (let above = entity; above !== NO_ENTITY; above = getParent(this.world, above)) {
      this.solids.get(above)?.follow(entity);
    }
  }

  private noteMoved(entity: Entity): void {
    this.noteSubtree(entity);
    for (let above = getParent(this.world, entity); above; above = getParent(this.world, above)) {
      const solid = this.solids.get(above);
      if (solid?.takesMeshes && !solid.isByMesh) this.toRefit.add(solid);
    }
  }

  private noteSubtree(entity: Entity): void {
    if (this.toFollow.has(entity) || !this.watch.has(entity)) return;
    this.toFollow.add(entity);
    const { firstChild, nextSibling } = this.world.resource(Hierarchy);
    for (let child = firstChild[entity]; child; child = nextSibling[child]) this.noteSubtree(child);
  }

  private noteRedrawn(entity: Entity): void {
    for (let above = entity; above !== NO_ENTITY; above = getParent(this.world, above)) {
      const solid = this.solids.get(above);
      if (solid?.takesMeshes) this.toRefit.add(solid);
    }
  }

  /** It has become a body or a character, or another kind, or is one no longer. */
  noteRole(entity: Entity): void {
    this.noteSubtree(entity);
    this.noteRedrawn(getParent(this.world, entity));
  }

  bodyOver(entity: Entity): Body | undefined {
    for (let above = entity; above !== NO_ENTITY; above = getParent(this.world, above)) {
      if (this.bodies.has(above)) return this.bodies.get(above);
    }
    return undefined;
  }

  private addSolid(entity: Entity): void {
    const solid = new Solid(this, entity, this.bodyOver(entity));
    this.solids.set(entity, solid);
    solid.body?.parts.add(entity);
    if (solid.isWaiting) this.waiting.add(solid);
  }

  private removeSolid(entity: Entity): void {
    const solid = this.solids.get(entity);
    if (!solid) return;
    solid.clear();
    solid.body?.parts.delete(entity);
    this.solids.delete(entity);
    this.toRefit.delete(solid);
    this.waiting.delete(solid);
    this.isBehind = true;
  }

  private removeBody(entity: Entity): void {
    const body = this.bodies.get(entity);
    if (!body) return;
    for (const part of body.parts) this.removeSolid(part);
    this.active.remove(body);
    this.scene.removeRigidBody(body.handle);
    this.bodies.delete(entity);
    this.toShow.delete(body);
    this.shown.delete(body);
    this.noteRole(entity);
    this.isBehind = true;
  }

  private removeCharacter(entity: Entity): void {
    const character = this.characters.get(entity);
    if (!character) return;
    character.capsule.remove();
    this.leaving.push(character.capsule.handle);
    this.departed.push(character);
    this.characters.delete(entity);
    this.noteRole(entity);
    this.isBehind = true;
  }
}
