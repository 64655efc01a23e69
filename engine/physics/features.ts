// How joints, vehicles and ragdolls take part in the step, so that a game ships only those it uses.
import type { AnyComponent } from "../ecs/component.ts";
import { defineExtension } from "../ecs/extension.ts";
import type { Simulation } from "./simulation.ts";

/** It lives as long as its simulation, which a loaded save replaces. */
export interface Feature {
  /** Rapier has the bodies as the components give them, and has yet to move them. */
  beginStep(delta: number): void;
  /** Whether it must see each round of Rapier's solver apart in this step. */
  needsEachRound?(delta: number): boolean;
  /** Before and after each of Rapier's steps. `share` of the whole step is done by its end. */
  beginPart?(share: number): void;
  endPart?(delta: number): void;
  /** The components have what Rapier worked out. */
  endStep?(delta: number): void;
  /** Tells the game, whose scripts may then change anything. */
  announce?(): void;
  free?(): void;
}

export const Features = defineExtension<(simulation: Simulation) => Feature>("PhysicsFeatures");

/** An entity with one of these moves by itself, so no Collider above it fits its meshes. */
export const MovingParts = defineExtension<AnyComponent>("MovingParts");
