import { Animator, Assets, createApp, Model, Transform } from "minamo";
import { Poses } from "../../../../engine/animation/rig.ts";
import { FRAME } from "../../frame.ts";
import {
  CHARACTER_COUNT,
  characterFile,
  JOINT_COUNT,
  phaseOf,
  placeOf,
  runWeightOf,
} from "./scene.ts";

export default async function setUp({ without }) {
  const app = createApp({ capacity: CHARACTER_COUNT * 4 });
  const { world } = app;
  world.resource(Assets).provide("character.glb", new Blob([await characterFile()]));
  const characters = Array.from({ length: CHARACTER_COUNT }, (_, character) => {
    const Run = without === "blending" ? 0 : runWeightOf(character);
    return world.spawn(
      Model({ src: "character.glb" }),
      Transform({ position: placeOf(character) }),
      Animator({ blend: { Walk: 1 - Run, Run }, time: phaseOf(character) }),
    );
  });
  await app.ready();

  /** Where each skinning matrix takes the origin. */
  function points() {
    const { heap, instances, deformation } = world.resource(Poses);
    return characters.flatMap((entity, character) => {
      const palette = heap.floats.subarray(deformation / 4 + instances[entity].deformationOffset);
      return Array.from({ length: JOINT_COUNT }, (_, joint) =>
        placeOf(character).map((start, axis) => start + palette[joint * 12 + axis * 4 + 3]),
      );
    });
  }
  return { frame: () => app.update(FRAME), points };
}
