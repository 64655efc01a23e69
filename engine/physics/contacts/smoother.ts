import { vec3n } from "wgpu-matrix";

import type { Vec3 } from "../../math/types.ts";
import type { Body } from "../body.ts";
import type { Finder } from "../finder.ts";
import { Piece } from "../piece.ts";
import { fromVector, type Rapier, rapier, toVector } from "../rapier.ts";
import { CONTACT_RANGE, type Contact, contactOf } from "./contact.ts";
import { mendPath } from "./paths.ts";
import { findBuried } from "./seams.ts";
import { SideMemory } from "./sides.ts";
import type { Surroundings } from "./surroundings.ts";

/** Metres a second. What is slower meets no seam. */
const SLOWEST = 0.001;
/** A ragdoll lies across many edges, and would never sleep while its contacts came and went. */
const SLOWEST_JOINED = 1;
/** Metres: a gap that counts as none, and how far a body with such a gap is moved off. */
const EXACTLY = 2e-5;
const NUDGE = 0.001;
/** Metres that a body may move before its side of a mesh is looked at again. */
const UNCHANGED = 0.004;

const NONE: readonly never[] = [];
const vector = { x: 0, y: 0, z: 0 };
const isIntricate = ({ isMesh, shape }: Piece): boolean => isMesh || shape.shell !== undefined;

/**
 * How one of a body's colliders is to meet the scenery around it. It outlasts a step, as a
 * sleeping body may be woken in the middle of one.
 */
export interface Outlook {
  readonly buried: ReadonlySet<Piece>;
  readonly sides: ReadonlyMap<Piece, SideMemory>;
  /** The huge boxes that it meets as meshes. */
  readonly shells: readonly Piece[];
  /** Where the collider was, and the metres that its points have gone since. */
  readonly centre: Vec3;
  way: number;
}

/** Whether a collider has moved too little on the front of one mesh for that to need another look. */
function stillHolds(
  outlook: Outlook | undefined,
  near: Piece[],
  centre: Vec3,
  way: number,
): boolean {
  if (!outlook || near.length !== 1 || near[0].body || outlook.buried.size > 0) return false;
  outlook.way += way;
  const isNear = Math.max(outlook.way, vec3n.distance(centre, outlook.centre)) < UNCHANGED;
  return isNear && outlook.sides.get(near[0])?.side === "front";
}

/** Keeps flat ground flat for dynamic bodies, by choosing which of Rapier's contacts count. */
export class Smoother implements Rapier.PhysicsHooks {
  /** What each fast body was touching as the step began. */
  private readonly touching = new Map<Body, readonly Contact[]>();

  constructor(
    private readonly scene: Rapier.World,
    private readonly finder: Finder,
    private readonly surroundings: Surroundings,
  ) {}

  /** Before each of Rapier's steps, of which a step may have several. */
  prepare(bodies: Iterable<Body>, delta: number, isFirst: boolean): void {
    for (const body of bodies) {
      if (!body.isAwake) continue;
      for (const piece of body.pieces) {
        const touching = piece.isTrigger ? NONE : this.lookAround(body, piece, delta);
        // Moving one link of a chain would part it from the rest.
        if (isFirst && touching.length > 0 && body.jointCount === 0)
          this.touching.set(body, touching);
      }
    }
  }

  /** After the whole step. */
  finish(delta: number): void {
    for (const [body, contacts] of this.touching) mendPath(this.finder, body, contacts, delta);
    this.touching.clear();
  }

  /** Rapier calls this within its step, when nothing may be asked of it. */
  filterContactPair(first: number, second: number): Rapier.SolverFlags | null {
    const meets = this.meets(first, second) && this.meets(second, first);
    return meets ? rapier.SolverFlags.COMPUTE_IMPULSE : null;
  }

  filterIntersectionPair(): boolean {
    return true;
  }

  private meets(ownHandle: number, otherHandle: number): boolean {
    const [own, other] = [this.finder.owners.get(ownHandle), this.finder.owners.get(otherHandle)];
    if (own instanceof Piece && other && own.body?.passes.includes(other.entity)) return false;
    if (!(other instanceof Piece)) return true;
    const outlook = own instanceof Piece ? own.outlook : undefined;
    const side = outlook?.sides.get(other)?.side ?? "front";
    const form = outlook?.shells.includes(other) ? "shell" : side;
    return !outlook?.buried.has(other) && other.forms[form]?.handle === otherHandle;
  }

  /** Sets its outlook, and gives what it touches if it is fast. */
  private lookAround(body: Body, piece: Piece, delta: number): readonly Contact[] {
    const speed = vec3n.length(body.velocity);
    const range = CONTACT_RANGE * 1.5 + speed * delta;
    const centre = fromVector(piece.handle.translation(vector));
    const near = this.surroundings.sceneryNear(piece, centre, range);
    const passesAny = body.passes.length > 0;
    const isFast = speed * delta > CONTACT_RANGE;

    // One smooth collider, or a body at rest on several, needs no second look.
    const isSlow = speed < (body.jointCount > 0 ? SLOWEST_JOINED : SLOWEST);
    const isPlain = isSlow || (near.length < 2 && !body.isContinuous);
    if (isPlain && !near.some(isIntricate)) {
      piece.outlook = undefined;
      this.setFiltered(piece, passesAny);
      return NONE;
    }
    const way = (speed + body.spin * piece.reach) * delta;
    if (isPlain && !isFast && !passesAny && stillHolds(piece.outlook, near, centre, way))
      return NONE;
    const shells = this.shellsFor(piece, near);
    const contacts = near.flatMap((other) =>
      isPlain && !other.isMesh ? [] : (contactOf(piece, other, range) ?? []),
    );
    this.unstick(body, contacts);
    const buried = findBuried(piece, isPlain ? [] : contacts, body.velocity);
    const sides = this.sidesOf(piece, contacts);
    piece.outlook = { buried, sides, shells, centre, way: 0 };
    const isBehindAny = [...sides.values()].some(({ side }) => side !== "front");
    this.setFiltered(piece, passesAny || isBehindAny || buried.size + shells.length > 0);

    if (!isFast) return NONE;
    const around = body.isContinuous
      ? this.surroundings.ask(piece, centre, piece.reach + range)
      : [];
    const targets = around.filter(({ isLoose }) => isLoose);
    const struck = targets.flatMap((other) => contactOf(piece, other, CONTACT_RANGE) ?? []);
    return [...contacts.filter(({ distance }) => distance < CONTACT_RANGE), ...struck];
  }

  /** A body that was put exactly on a mesh has no normal to it, and Rapier would make one up. */
  private unstick(body: Body, contacts: readonly Contact[]): void {
    const stuck = contacts.find(
      ({ other, distance }) => other.isMesh && Math.abs(distance) < EXACTLY,
    );
    if (!stuck) return;
    const up = vec3n.negate(vec3n.normalize(fromVector(this.scene.gravity)));
    const position = fromVector(body.handle.translation());
    const away = vec3n.normalize(vec3n.add(stuck.normal, up));
    body.handle.setTranslation(toVector(vec3n.addScaled(position, away, NUDGE)), true);
  }

  private shellsFor({ handle }: Piece, near: readonly Piece[]): Piece[] {
    const { Ball, Cuboid } = rapier.ShapeType;
    if (handle.shape.type === Ball || handle.shape.type === Cuboid) return [];
    // A shell is hollow, so it would not push out what is inside it.
    const huge = near.filter(
      (other) => other.shape.shell && !other.handle.containsPoint(handle.translation()),
    );
    for (const other of huge) this.finder.owners.set(other.form("shell").handle, other);
    return huge;
  }

  private sidesOf(piece: Piece, contacts: readonly Contact[]): Map<Piece, SideMemory> {
    const known = piece.outlook?.sides;
    const sides = new Map<Piece, SideMemory>();
    for (const contact of contacts) {
      const { other } = contact;
      if (!other.isMesh) continue;
      const memory = known?.get(other) ?? new SideMemory();
      memory.note(contact);
      sides.set(other, memory);
      this.finder.owners.set(other.form(memory.side).handle, other);
    }
    return sides;
  }

  private setFiltered(piece: Piece, isFiltered: boolean): void {
    if (isFiltered === piece.isFiltered) return;
    piece.isFiltered = isFiltered;
    const { ActiveHooks } = rapier;
    piece.handle.setActiveHooks(isFiltered ? ActiveHooks.FILTER_CONTACT_PAIRS : ActiveHooks.NONE);
  }
}
