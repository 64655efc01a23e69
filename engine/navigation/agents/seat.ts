import type { Entity } from "../../ecs/entity.ts";
import { clamp } from "../../math/scalar.ts";
import type { Numbers, Vec3 } from "../../math/types.ts";
import { levelGap } from "../geometry.ts";
import type { Spot } from "../mesh/searcher.ts";
import { fillCorridor, polygonsIn } from "../private-fields.ts";
import { type Recast, recast } from "../recast.ts";
import type { Crowd } from "./crowd.ts";

/** Detour's update flags. */
const ANTICIPATE_TURNS = 1;
const AVOID = 2;
const CUT_CORNERS = 8;
const MEND_DETOURS = 16;
/** Detour heeds no more than these. */
const MOST_NEIGHBOURS = 6;
/** It looks ahead at others for so many seconds of walking, and at most so many of its radii. */
const FORESIGHT = 0.8;
const LONGEST_FORESIGHT = 16;
/** Metres that it looks ahead for short cuts. */
const SHORT_CUT_REACH = 20;
/** Metres from the origin. Far beyond it, Detour's loops over its grid never end. */
const FARTHEST = 1e7;
/** In its radii, the distance between centres at which it slows, and the share of its speed left. */
const CRUSHED_GAP = 1.7;
const CRUSHED_SHARE = 0.25;

/** How an agent is to move in this step. */
export interface Manner {
  radius: number;
  height: number;
  speed: number;
  acceleration: number;
  avoids: boolean;
  /** It walks into others, rather than round them. */
  isPushing: boolean;
  /** Short cuts take no heed of costs. */
  cutsCorners: boolean;
  /** It decides how to dodge once in `beats` steps, when `beat` is 0. */
  beat: number;
  beats: number;
}

/** One agent of Detour's crowd. */
export class Seat {
  /** As of the latest `read`, or of what has been set since. */
  readonly position: Vec3 = [0, 0, 0];
  readonly velocity: Vec3 = [0, 0, 0];
  private readonly agent: Recast.dtCrowdAgent;
  private readonly params: Recast.dtCrowdAgentParams;
  private readonly corridor: Recast.dtPathCorridor;
  private isLed = false;
  /** Metres within which it heeds others. */
  private range = Infinity;

  constructor(
    readonly crowd: Crowd,
    readonly index: number,
    readonly entity: Entity,
  ) {
    this.agent = crowd.detour.getEditableAgent(index);
    this.params = this.agent.params;
    this.corridor = this.agent.corridor;
    this.params.pathOptimizationRange = SHORT_CUT_REACH;
    this.lift();
  }

  get isOnMesh(): boolean {
    return this.agent.state === recast.Module.DT_CROWDAGENT_STATE_WALKING;
  }

  /** False if Detour has found its corridor broken, as by a tile that was built again. */
  get isOnCourse(): boolean {
    return this.agent.targetState === recast.Module.DT_CROWDAGENT_TARGET_VALID;
  }

  /** Good until Recast next allocates. */
  get polygonsAhead(): Uint32Array {
    return polygonsIn(this.corridor);
  }

  get spot(): Spot {
    return { ref: this.polygonsAhead[0], point: [...this.position] };
  }

  get neighbours(): Seat[] {
    const { agent, crowd } = this;
    const indices = Array.from({ length: agent.nneis }, (_, at) => agent.get_neis(at).idx);
    return indices.flatMap((index) => crowd.seats[index] ?? []);
  }

  /** The next few corners of its way. */
  get corners(): Vec3[] {
    const { agent } = this;
    return Array.from(
      { length: agent.ncorners },
      (_, at) => [0, 1, 2].map((axis) => agent.get_cornerVerts(at * 3 + axis)) as Vec3,
    );
  }

  /** Metres to walk to the end of its corridor, or Infinity while that is several corners away. */
  distanceTo(end: Vec3): number {
    const points = [this.position, ...this.corners];
    if (levelGap(points[points.length - 1], end) > 0.05) return Infinity;
    return points.slice(1).reduce((sum, point, at) => sum + levelGap(points[at], point), 0);
  }

  /** How much of a level move was in the direction that it wants. */
  progressOf(x: number, z: number): number {
    const [wantedX, wantedZ] = [this.agent.get_dvel(0), this.agent.get_dvel(2)];
    return (x * wantedX + z * wantedZ) / Math.sqrt(wantedX * wantedX + wantedZ * wantedZ) || 0;
  }

  /** Whether the two want to go opposite ways. */
  opposes({ agent }: Seat): boolean {
    return this.progressOf(agent.get_dvel(0), agent.get_dvel(2)) < 0;
  }

  /** Moves it to the right of the way that it wants to go. */
  sidestep(metres: number): void {
    const [x, y, z] = this.position;
    const [aheadX, aheadZ] = [this.progressOf(metres, 0), this.progressOf(0, metres)];
    this.nudge([x - aheadZ, y, z + aheadX]);
  }

  place({ ref, point }: Spot): void {
    this.halt();
    this.corridor.reset(ref, point);
    this.agent.boundary.reset();
    this.agent.state = recast.Module.DT_CROWDAGENT_STATE_WALKING;
    this.nudge(point);
  }

  /** Takes it off the mesh. Others still avoid it, and Detour no longer moves it. */
  lift(): void {
    this.halt();
    this.agent.state = recast.Module.DT_CROWDAGENT_STATE_INVALID;
  }

  /** On the mesh this is for short moves, which the next update slides along the walls. */
  nudge(to: Numbers): void {
    for (let axis = 0; axis < 3; axis++) {
      this.position[axis] = clamp(to[axis], -FARTHEST, FARTHEST) || 0;
      this.agent.set_npos(axis, this.position[axis]);
    }
  }

  setVelocity(x: number, z: number): void {
    this.velocity[0] = x;
    this.velocity[2] = z;
    this.agent.set_vel(0, x);
    this.agent.set_vel(2, z);
  }

  /** Stands in for an agent of another crowd, so that those of this one avoid it. */
  mirror({ position, velocity, params }: Seat): void {
    this.nudge(position);
    this.setVelocity(velocity[0], velocity[2]);
    for (const axis of [0, 2]) this.agent.set_dvel(axis, velocity[axis]);
    this.params.radius = params.radius;
    this.params.height = params.height;
  }

  /** The first of the polygons must be the one that it is in. */
  lead(polygons: Uint32Array, end: Vec3): void {
    const { agent } = this;
    this.corridor.reset(polygons[0], this.position);
    fillCorridor(this.corridor, polygons, end);
    agent.targetState = recast.Module.DT_CROWDAGENT_TARGET_VALID;
    agent.targetRef = polygons[polygons.length - 1];
    agent.targetReplanTime = 0;
    for (let axis = 0; axis < 3; axis++) agent.set_targetPos(axis, end[axis]);
    this.isLed = true;
  }

  halt(): void {
    this.crowd.detour.resetMoveTarget(this.index);
    this.agent.ncorners = 0;
    this.isLed = false;
  }

  behave(manner: Manner): void {
    const { radius, speed, acceleration, beat, beats } = manner;
    const { params } = this;
    const company = this.agent.nneis;
    // In a throng it looks only close by, or Detour's list would fill up with those farther off.
    const touching = (radius + this.crowd.widest) * 1.3;
    const change = company === MOST_NEIGHBOURS ? 0.9 : 1.02;
    const foresight = Math.min(speed * FORESIGHT, radius * LONGEST_FORESIGHT);
    this.range = clamp(this.range * change, touching, touching + foresight);
    // Dodging is the dearest part of a step, so it keeps its velocity between the beats on which
    // it decides. Alone it does not dodge at all, as that would slow it by walls.
    const dodges = this.isLed && company > 0 && !manner.isPushing;
    let flags = this.isLed ? ANTICIPATE_TURNS | MEND_DETOURS : 0;
    if (beat === 0 && dodges) flags |= AVOID;
    if (beat === 0 && this.isLed && manner.cutsCorners) flags |= CUT_CORNERS;
    params.updateFlags = flags;
    params.maxAcceleration = dodges ? acceleration * (beat === 0 ? beats : 0) : acceleration;
    params.collisionQueryRange = manner.avoids ? this.range : 0;
    params.radius = radius;
    params.height = manner.height;
    params.maxSpeed =
      company === MOST_NEIGHBOURS && this.isCrushed(radius) ? speed * CRUSHED_SHARE : speed;
  }

  /** Whether it is deep in one who is ahead of it. Pressing on would only make that worse. */
  private isCrushed(radius: number): boolean {
    const { position, velocity } = this;
    const { dist: squaredGap, idx } = this.agent.get_neis(0);
    const other = squaredGap < (radius * CRUSHED_GAP) ** 2 && this.crowd.seats[idx]?.position;
    if (!other) return false;
    return (other[0] - position[0]) * velocity[0] + (other[2] - position[2]) * velocity[2] > 0;
  }

  /** Takes up what the crowd's update has done. */
  read(): void {
    for (let axis = 0; axis < 3; axis++) this.position[axis] = this.agent.get_npos(axis);
    this.velocity[0] = this.agent.get_vel(0);
    this.velocity[2] = this.agent.get_vel(2);
  }
}
