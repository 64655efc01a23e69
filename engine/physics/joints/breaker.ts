import { vec3n } from "wgpu-matrix";
import type { Body } from "../body.ts";
import { Piece } from "../piece.ts";
import { fromVector, toVector } from "../rapier.ts";
import type { Simulation } from "../simulation.ts";
import { ImpulseReader } from "./impulses.ts";
import type { Link } from "./link.ts";
import { addWrench, noWrench, type Wrench, wrenchOf } from "./load.ts";

/** Metres, beyond its way in a step, within which a body may strike another. */
const MARGIN = 0.1;

/** In newtons and newton metres, as a mean over the step. */
export interface Overload {
  readonly link: Link;
  readonly force: number;
  readonly torque: number;
}

/** No part of the body is farther from its position. */
function reachOf({ pieces }: Body): number {
  let reach = 0;
  for (const piece of pieces) reach = Math.max(reach, piece.reachFromBody);
  return reach;
}

/** Sums what breakable joints bear through a step, and finds those for which it is too much. */
export class Breaker {
  private reader: ImpulseReader | undefined;
  private readonly borne = new Map<Link, Wrench>();

  constructor(private readonly simulation: Simulation) {}

  /**
   * False if there is nothing to watch in this step. Rapier keeps only the impulses of its solver's
   * last round, and a jolt is over in the first, so each round must be a step of its own.
   */
  begin(links: readonly Link[], delta: number): boolean {
    this.borne.clear();
    const breakable = links.filter(({ isBreakable }) => isBreakable);
    if (breakable.length === 0) return false;
    if (!breakable.some(({ isAwake }) => isAwake) && !this.mayBeStruck(links, delta)) return false;
    for (const link of breakable) this.borne.set(link, noWrench());
    return true;
  }

  /** After each round. */
  findOverloads(delta: number): Overload[] {
    const moving = [...this.borne].filter(([{ isAwake }]) => isAwake);
    if (moving.length === 0) return [];
    this.reader ??= new ImpulseReader(this.simulation.scene);
    const { reader } = this;
    reader.look();
    const overloads: Overload[] = [];
    const shares = new Map<Body, number>();
    for (const [link, sum] of moving) {
      for (const bond of link.bonds) addWrench(sum, wrenchOf(link, bond, reader.of(bond.joint)), 1);
      const [force, torque] = [sum.push, sum.twist].map((part) => vec3n.length(part) / delta);
      const { breakForce, breakTorque } = link.settings;
      const share = Math.min((breakForce || Infinity) / force, (breakTorque || Infinity) / torque);
      if (!(share < 1)) continue;
      this.borne.delete(link);
      overloads.push({ link, force, torque });
      for (const body of this.bodiesHeldBy(link))
        shares.set(body, Math.min(share, shares.get(body) ?? 1));
    }
    for (const [body, share] of shares) this.giveBack(body, share);
    return overloads;
  }

  free(): void {
    this.reader?.free();
  }

  /** Whether anything that moves is near a joined body that sleeps. */
  private mayBeStruck(links: readonly Link[], delta: number): boolean {
    const { active, characters } = this.simulation.replica;
    const movers = [
      ...active.list
        .filter(({ isAwake, isTravelling }) => isAwake || isTravelling)
        .map((body) => ({
          centre: body.pose,
          reach: reachOf(body) + vec3n.length(body.velocity) * delta,
        })),
      ...Array.from(characters.values(), ({ capsule }) => capsule),
    ];
    if (movers.length === 0) return false;
    const joined = new Set(
      links.flatMap(({ own, other }) => [own.body ?? [], other.body ?? []].flat()),
    );
    return [...joined].some((body) => {
      if (body.type !== "dynamic" || body.isAwake) return false;
      const range = reachOf(body) + MARGIN;
      return movers.some(({ centre, reach }) => vec3n.distance(centre, body.pose) < reach + range);
    });
  }

  /** Its ends, and what is up against them. */
  private bodiesHeldBy({ own, other }: Link): Set<Body> {
    const { scene, finder } = this.simulation;
    const bodies = new Set<Body>();
    for (const { body } of [own, other]) {
      if (body?.type !== "dynamic") continue;
      bodies.add(body);
      for (const { handle } of body.pieces) {
        scene.contactPairsWith(handle, (collider) => {
          const owner = finder.ownerOf(collider);
          if (owner instanceof Piece && owner.isLoose && owner.body) bodies.add(owner.body);
        });
      }
    }
    return bodies;
  }

  /**
   * A joint holds without limit until it is found broken, so the flimsiest fence would stop a car.
   * The body keeps only the `share` of this step's change in velocity that the joint could bear.
   */
  private giveBack({ handle, approach, angularApproach }: Body, share: number): void {
    const velocity = vec3n.lerp(approach, fromVector(handle.linvel()), share);
    const spin = vec3n.lerp(angularApproach, fromVector(handle.angvel()), share);
    handle.setLinvel(toVector(velocity), true);
    handle.setAngvel(toVector(spin), true);
  }
}
