import type { Mesh } from "../assets/mesh.ts";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { runningSystemIn } from "../ecs/inspection.ts";
import type { World } from "../ecs/world.ts";
import { MeshRenderer } from "../scene/mesh-renderer.ts";
import { HAS_OFFSET, TELEPORTED } from "../transform/kernel/flags.ts";
import { type TransformMemory, TransformState } from "../transform/transform-state.ts";
import { Hierarchy } from "../transform/tree.ts";

/** What a scan tells of an entity. */
export interface ChangeListener {
  /** Its Transform or its parent is another, so all that is under it has moved too. */
  moved(entity: Entity): void;
  /** Its mesh, its first child or its next sibling is another. */
  redrawn(entity: Entity): void;
}

/** For each entity: position, rotation and scale, then its parent, first child and next sibling. */
const SEEN = 13;
/** How many looks at scenery that has never moved the queries of one system may take in all. */
const SCENERY_LOOKS = 50_000;

const bitsOf = (values: Float32Array | Uint32Array): Int32Array =>
  new Int32Array(values.buffer, values.byteOffset, values.length);

/** Finds what the game has moved or redrawn by comparing with a copy, as it may write the arrays. */
export class ChangeWatch {
  private readonly transforms: TransformMemory;
  private readonly position: Int32Array;
  private readonly rotation: Int32Array;
  private readonly scale: Int32Array;
  private readonly parents: Int32Array;
  private readonly firstChild: Int32Array;
  private readonly nextSibling: Int32Array;
  private readonly meshes: (Mesh | null)[];
  private readonly seen: Int32Array;
  private readonly seenMeshes: (Mesh | null)[] = [];
  /** Bodies, characters and whatever has ever changed come first; scenery follows. */
  private readonly watched: Entity[] = [];
  private lively = 0;
  /** By entity: its place in `watched`, plus 1. */
  private readonly places: Uint32Array;
  private scanner: { system?: object; frame?: number; step?: number } = {};
  private looksLeft = 0;
  private teleportsInStep = new Set<Entity>();
  private teleportsBetween = new Set<Entity>();

  constructor(private readonly world: World) {
    this.transforms = world.resource(TransformState);
    this.position = bitsOf(this.transforms.position);
    this.rotation = bitsOf(this.transforms.rotation);
    this.scale = bitsOf(this.transforms.scale);
    this.firstChild = bitsOf(world.resource(Hierarchy).firstChild);
    this.parents = bitsOf(this.transforms.parents);
    this.nextSibling = bitsOf(world.resource(Hierarchy).nextSibling);
    this.meshes = world.store(MeshRenderer).mesh;
    this.seen = new Int32Array((world.capacity + 1) * SEEN);
    this.places = new Uint32Array(world.capacity + 1);
  }

  /** Watches the entity and those above it. A lively one is expected to move. */
  add(entity: Entity, isLively = false): void {
    for (let above = entity; above !== NO_ENTITY; above = this.transforms.parents[above]) {
      if (this.places[above] === 0) {
        this.places[above] = this.watched.push(above);
        // Without holes, the list stays a fast one.
        while (this.seenMeshes.length <= above) this.seenMeshes.push(null);
        this.hasMoved(above);
        this.isRedrawn(above);
      }
      if (isLively) this.enliven(above);
    }
  }

  has(entity: Entity): boolean {
    return this.places[entity] !== 0;
  }

  /** Its present Transform is to count as no move. */
  accept(entity: Entity): void {
    this.hasMoved(entity);
  }

  remove(entity: Entity): void {
    if (this.places[entity] === 0) return;
    if (this.places[entity] <= this.lively) this.swap(entity, this.watched[--this.lively]);
    this.swap(entity, this.watched[this.watched.length - 1]);
    this.watched.pop();
    this.places[entity] = 0;
  }

  /** Cheap to call for every query: in a large level, a system's later calls skip the scenery. */
  scan(listener: ChangeListener): void {
    const { watched } = this;
    const { flags } = this.transforms;
    const isFirst = this.beginsScanning();
    if (isFirst) this.looksLeft = SCENERY_LOOKS;
    const count = this.looksLeft > 0 ? watched.length : this.lively;
    this.looksLeft -= count - this.lively;
    const changed: Entity[] = [];
    for (let index = 0; index < count; index++) {
      const entity = watched[index];
      // What hangs on a joint moves with the pose, which only another system can change.
      const isPosed = isFirst && (flags[entity] & HAS_OFFSET) !== 0;
      if (!isPosed && this.isUnchanged(entity)) continue;
      const hasMoved = this.hasMoved(entity) || isPosed;
      const isRedrawn = this.isRedrawn(entity);
      if (hasMoved) listener.moved(entity);
      if (isRedrawn) listener.redrawn(entity);
      changed.push(entity);
    }
    for (const entity of changed) this.add(entity, true);
  }

  /** Before a step begins, which clears the marks of the teleports made since the last. */
  noteTeleportsBetweenSteps(): void {
    this.teleportsBetween = this.findTeleports().difference(this.teleportsInStep);
  }

  /** When physics has run. */
  endStep(): void {
    this.teleportsInStep = this.findTeleports();
  }

  /** The next step is not to hear of the teleports that these have made since the last. */
  overlookTeleports(entities: Iterable<Entity>): void {
    for (const entity of entities) this.teleportsInStep.add(entity);
  }

  /** Whether it, or one above it, was put where it is since the last step, and did not travel. */
  isTeleported(entity: Entity): boolean {
    const { flags, parents } = this.transforms;
    for (let above = entity; above !== NO_ENTITY; above = parents[above]) {
      if (flags[above] & TELEPORTED || this.teleportsBetween.has(above)) return true;
    }
    return false;
  }

  private findTeleports(): Set<Entity> {
    const { flags } = this.transforms;
    const found = new Set<Entity>();
    for (const entity of this.watched) {
      if (flags[entity] & TELEPORTED) found.add(entity);
    }
    return found;
  }

  /** Whether this is the first scan in a run of a system. Outside of systems, every one is. */
  private beginsScanning(): boolean {
    const { frameCount: frame, stepCount: step } = this.world.time;
    const system = runningSystemIn(this.world);
    const last = this.scanner;
    if (system && system === last.system && frame === last.frame && step === last.step)
      return false;
    this.scanner = { system, frame, step };
    return true;
  }

  private enliven(entity: Entity): void {
    if (this.places[entity] > this.lively) this.swap(entity, this.watched[this.lively++]);
  }

  private swap(a: Entity, b: Entity): void {
    const { places, watched } = this;
    [places[a], places[b]] = [places[b], places[a]];
    watched[places[a] - 1] = a;
    watched[places[b] - 1] = b;
  }

  /** Nearly all of a scan's time is spent here, so it is spelt out and writes nothing. */
  private isUnchanged(entity: Entity): boolean {
    const { position, rotation, scale, seen } = this;
    const at = entity * SEEN;
    const three = entity * 3;
    const four = entity * 4;
    const changes =
      (position[three] ^ seen[at]) |
      (position[three + 1] ^ seen[at + 1]) |
      (position[three + 2] ^ seen[at + 2]) |
      (rotation[four] ^ seen[at + 3]) |
      (rotation[four + 1] ^ seen[at + 4]) |
      (rotation[four + 2] ^ seen[at + 5]) |
      (rotation[four + 3] ^ seen[at + 6]) |
      (scale[three] ^ seen[at + 7]) |
      (scale[three + 1] ^ seen[at + 8]) |
      (scale[three + 2] ^ seen[at + 9]) |
      (this.parents[entity] ^ seen[at + 10]) |
      (this.firstChild[entity] ^ seen[at + 11]) |
      (this.nextSibling[entity] ^ seen[at + 12]);
    return changes === 0 && this.meshes[entity] === this.seenMeshes[entity];
  }

  private hasMoved(entity: Entity): boolean {
    const at = entity * SEEN;
    const changes =
      this.update(this.position, entity * 3, 3, at) |
      this.update(this.rotation, entity * 4, 4, at + 3) |
      this.update(this.scale, entity * 3, 3, at + 7) |
      this.update(this.parents, entity, 1, at + 10);
    return changes !== 0;
  }

  private isRedrawn(entity: Entity): boolean {
    const at = entity * SEEN;
    const changes =
      this.update(this.firstChild, entity, 1, at + 11) |
      this.update(this.nextSibling, entity, 1, at + 12);
    if (this.meshes[entity] === this.seenMeshes[entity]) return changes !== 0;
    this.seenMeshes[entity] = this.meshes[entity];
    return true;
  }

  /** Copies `count` values to `seen`. Not 0 if any was different. */
  private update(live: Int32Array, from: number, count: number, to: number): number {
    const { seen } = this;
    let changes = 0;
    for (let part = 0; part < count; part++) {
      changes |= live[from + part] ^ seen[to + part];
      seen[to + part] = live[from + part];
    }
    return changes;
  }
}
