import { vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { getWorldPosition } from "../../transform/world-space.ts";
import type { Atlas } from "../atlas.ts";
import { gapBetween, levelGap } from "../geometry.ts";
import { MESH_REACH } from "../mesh/searcher.ts";
import type { AgentBody } from "./body.ts";
import { type AgentStore, type Jump, NavAgent, takeOrders } from "./component.ts";
import { Journey, type News } from "./journey.ts";
import { pointOnJump } from "./jump.ts";
import type { Manner, Seat } from "./seat.ts";

/** Metres below which a change of place is rounding error. */
const NOISE = 2e-3;
/** Radians. It spreads any number of agents evenly around one spot. */
const GOLDEN_ANGLE = 2.399963;
/** Metres a second, on top of twice its speed, at which it gets back to the mesh or out of a crush. */
const SCRAMBLE = 2;
/** Metres more of radius. Characters cannot overlap, and would otherwise never push each other. */
const CHARACTER_ROOM = 0.05;
/** The share of its speed at which it moves over for those who come the other way. */
const SIDESTEP = 0.5;
/** Metres from its arc. A character that brushes a ledge is held back by less. */
const MOST_STRAY = 0.75;
/** Seconds between its decisions on how to dodge. */
const DODGING_INTERVAL = 1 / 30;

/** Keeps an agent's entity and its seat in the crowd together. The entity is the truth. */
export class Walker {
  readonly journey: Journey;
  /** Where the entity was left in the last step, or found in this one. */
  private readonly position: Vec3 = [Infinity, 0, 0];
  /** Where it was a step earlier. */
  private readonly lastPosition: Vec3 = [0, 0, 0];
  private readonly scratch: Vec3 = [0, 0, 0];
  private readonly store: AgentStore;
  private readonly manner = {} as Manner;
  /** The mesh's version when it was last looked for. */
  private soughtIn = -1;

  constructor(
    private readonly world: World,
    private readonly atlas: Atlas,
    readonly entity: Entity,
    readonly seat: Seat,
    private readonly body: AgentBody,
    news: News,
  ) {
    this.store = world.store(NavAgent);
    this.journey = new Journey(world, atlas, entity, seat, news);
  }

  /** Takes up what the game has done, before the crowd moves. `found` is where the entity is. */
  prepare(found: Vec3): void {
    const { entity, seat, store, manner, journey } = this;
    takeOrders(this.world, entity);
    if (this.isOffItsJump(found)) {
      store.jump[entity] = null;
      store.velocity.fill(0, entity * 3, entity * 3 + 3);
      this.body.leaveJump();
      this.position[0] = Infinity;
    }
    if (store.jump[entity]) {
      seat.lift();
      seat.nudge(found);
      journey.forget();
    } else {
      this.locate(found);
      if (seat.isOnMesh) journey.review();
    }
    seat.setVelocity(store.velocity[entity * 3], store.velocity[entity * 3 + 2]);
    manner.radius = store.radius[entity] + (this.body.isCharacter ? CHARACTER_ROOM : 0);
    manner.height = store.height[entity];
    manner.acceleration = store.acceleration[entity];
    manner.avoids = store.avoids[entity] !== 0;
    manner.cutsCorners = !this.atlas.hasCosts;
  }

  /** Once routes have been planned. */
  setOff(): void {
    const { seat, manner } = this;
    // The seat waits for an entity that has yet to get to the mesh.
    const isBehind = levelGap(this.position, seat.position) > seat.crowd.mesh.recipe.margin;
    manner.speed = isBehind ? 0 : this.journey.pace;
    manner.isPushing = this.journey.pusher.isPushing;
    const { stepCount, fixedStep } = this.world.time;
    manner.beats = Math.max(1, Math.round(DODGING_INTERVAL / fixedStep));
    manner.beat = (stepCount + this.entity) % manner.beats;
    seat.behave(manner);
    if (this.journey.pusher.isKeepingRight) seat.sidestep(manner.speed * SIDESTEP * fixedStep);
  }

  /** Moves the entity as the crowd has moved its seat. */
  finish(): void {
    const { entity, seat, store, body, journey } = this;
    const jump = store.jump[entity];
    if (jump) this.fly(jump);
    else if (seat.isOnMesh) {
      const { position, lastPosition } = this;
      seat.read();
      if (body.isCharacter) this.steer();
      else this.walk();
      store.velocity.set(seat.velocity, entity * 3);
      journey.advance(position[0] - lastPosition[0], position[2] - lastPosition[2], position);
    } else if (store.status[entity] === "offMesh") {
      store.velocity.fill(0, entity * 3, entity * 3 + 3);
      body.release();
    }
    store.isWalking[entity] = Number(journey.isWalking || store.jump[entity] !== null);
  }

  /** Whether the game has moved it, or knocked it, out of the jump that it was making. */
  private isOffItsJump(found: Vec3): boolean {
    const jump = this.store.jump[this.entity];
    if (!jump) return false;
    const strayed = gapBetween(this.atlas.toWorld(found), pointOnJump(jump, jump.elapsed));
    return strayed > MOST_STRAY || this.body.isStaggering;
  }

  /** Brings the seat to the entity, if the game or physics has moved that. */
  private locate(found: Vec3): void {
    const { entity, seat, position, store } = this;
    const { recipe, searcher, version } = seat.crowd.mesh;
    const hasMoved = !(gapBetween(found, position) < NOISE) || this.body.isCharacter;
    vec3n.copy(position, this.lastPosition);
    vec3n.copy(found, position);
    if (!hasMoved && (seat.isOnMesh || this.soughtIn === version)) return;
    // Two sides of a wall are at least twice the radius apart on the mesh.
    const isNear = (point: Vec3): boolean =>
      seat.isOnMesh &&
      levelGap(point, seat.position) < recipe.radius &&
      Math.abs(point[1] - seat.position[1]) < recipe.height / 2;
    if (isNear(found)) {
      seat.nudge([found[0], seat.position[1], found[2]]);
      return;
    }
    const spot = searcher.nearest(found, MESH_REACH);
    if (spot && isNear(spot.point)) {
      seat.nudge(spot.point);
      return;
    }
    this.journey.forget();
    this.soughtIn = spot ? -1 : version;
    if (!spot) {
      seat.lift();
      seat.nudge(found);
      store.status[entity] = "offMesh";
      return;
    }
    seat.place(spot);
    // Detour cannot part two that stand on exactly the same point.
    const [x, y, z] = spot.point;
    const angle = entity * GOLDEN_ANGLE;
    seat.nudge([x + (Math.cos(angle) * NOISE) / 4, y, z + (Math.sin(angle) * NOISE) / 4]);
    if (store.status[entity] !== "offMesh") return;
    store.status[entity] = "idle";
    takeOrders(this.world, entity);
  }

  private steer(): void {
    const { entity, seat, position, store, body, scratch: wanted } = this;
    // Without orders it is the game's to move, as a player is.
    if (store.status[entity] === "idle" && (body.isSteeredByGame || !store.avoids[entity])) {
      body.stopSteering();
      return;
    }
    vec3n.subtract(seat.position, position, wanted);
    wanted[1] = 0;
    vec3n.divScalar(wanted, this.world.time.delta, wanted);
    vec3n.truncate(wanted, store.speed[entity], wanted);
    body.steer(wanted[0], wanted[2]);
    body.show(seat.velocity, true);
  }

  private walk(): void {
    const { world, entity, seat, position, store, body, atlas, scratch: move } = this;
    const { delta } = world.time;
    const hugsGround = store.hugsGround[entity] !== 0;
    vec3n.subtract(seat.position, position, move);
    if (hugsGround) move[1] = 0;
    const longest = (store.speed[entity] * 2 + SCRAMBLE) * delta;
    const length = vec3n.length(move);
    if (length > longest) vec3n.scale(move, longest / length, move);
    const isResting = length < NOISE / 2 && !this.journey.isWalking;
    if (!isResting || hugsGround) {
      if (!isResting) vec3n.add(position, move, position);
      const placed = atlas.toWorld(position);
      if (hugsGround) {
        const onMesh: Vec3 = [placed[0], seat.position[1] + atlas.origin[1], placed[2]];
        placed[1] = body.groundHeight(onMesh, placed[1], seat.crowd.mesh.recipe.height / 3);
      }
      body.put(placed);
      // Read back, so that rounding is not taken for a move of the game's.
      vec3n.subtract(getWorldPosition(world, entity, position), atlas.origin, position);
    }
    const pace = length > longest ? vec3n.divScalar(move, delta, move) : seat.velocity;
    body.show(pace as Vec3, true);
  }

  private fly(jump: Jump): void {
    const { entity, store } = this;
    const from = pointOnJump(jump, jump.elapsed);
    jump.elapsed += this.world.time.delta;
    const hasLanded = jump.elapsed >= jump.seconds;
    const velocity = this.body.fly(from, pointOnJump(jump, jump.elapsed), hasLanded);
    if (hasLanded) {
      store.jump[entity] = null;
      const level = [jump.to[0] - jump.from[0], 0, jump.to[2] - jump.from[2]];
      vec3n.truncate(vec3n.divScalar(level, jump.seconds), store.speed[entity], velocity);
      // The next step finds it somewhere new, and seats it there.
      this.position[0] = Infinity;
    }
    store.velocity.set(velocity, entity * 3);
  }
}
