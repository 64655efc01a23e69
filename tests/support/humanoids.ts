// Generated humanoids, of any naming, proportion, rest pose and bone roll.
import { Random } from "minamo";
import { Quaternion, Vector3 } from "three";

export const PARTS = ["shoulder", "arm", "forearm", "hand", "thigh", "shin", "foot", "toe"];
const word = (side) => (side === "L" ? "Left" : "Right");
const scheme = (words, decorate) => (part, side) =>
  decorate(words.split(" ")[PARTS.indexOf(part)], side);

export const NAMINGS = {
  mixamo: scheme(
    "Shoulder Arm ForeArm Hand UpLeg Leg Foot ToeBase",
    (name, side) => `mixamorig:${word(side)}${name}`,
  ),
  poser: scheme(
    "Collar Shldr ForeArm Hand Thigh Shin Foot Toe",
    (name, side) => side.toLowerCase() + name,
  ),
  rigify: scheme(
    "shoulder upper_arm forearm hand thigh shin foot toe",
    (name, side) => `DEF-${name}.${side}`,
  ),
  unreal: scheme(
    "clavicle upperarm lowerarm hand thigh calf foot ball",
    (name, side) => `${name}_${side.toLowerCase()}`,
  ),
  vrm: scheme(
    "Shoulder UpperArm LowerArm Hand UpperLeg LowerLeg Foot ToeBase",
    (name, side) => `J_Bip_${side}_${name}`,
  ),
};

/** Returns a skeleton, and the row of each part as `L.hand`. With no `naming`, joints are numbered.
 * Given a `palmTurn` about the arm, the hands have fingers. */
export function humanoid({
  naming,
  spine = 2,
  legs = 0.9,
  arms = 0.55,
  droop = 0,
  roll = 0,
  twist = false,
  palmTurn = undefined,
  unit = 1,
  yaw = 0,
} = {}) {
  const joints = [];
  const rows = {};
  const add = (key, parent, point, name = key) => {
    rows[key] = joints.length;
    joints.push({
      name: naming ? name : `node_${joints.length}`,
      parent: rows[parent] ?? -1,
      point: new Vector3(...point),
    });
    return key;
  };
  const hip = legs + 0.08;
  let top = add("Hips", undefined, [0, hip + 0.05, 0]);
  for (let index = 1; index <= spine; index++)
    top = add(`Spine${index}`, top, [0, hip + 0.05 + (0.35 * index) / spine, 0]);
  add("HeadTop", add("Head", add("Neck", top, [0, hip + 0.55, 0]), [0, hip + 0.65, 0]), [
    0,
    hip + 0.85,
    0,
  ]);

  for (const [side, x] of [
    ["L", 1],
    ["R", -1],
  ]) {
    const limb = (part, parent, point) =>
      add(`${side}.${part}`, parent, point, NAMINGS[naming]?.(part, side));
    const along = (share) => [
      x * (0.18 + arms * share * Math.cos(droop)),
      hip + 0.48 - arms * share * Math.sin(droop),
      0,
    ];
    let above = limb("arm", limb("shoulder", top, [x * 0.04, hip + 0.48, 0]), along(0));
    if (twist) above = add(`upperarm_twist_${side}`, above, along(0.25));
    above = limb("forearm", above, along(0.52));
    if (twist) add(`lowerarm_twist_${side}`, above, along(0.8));
    add(`${side}.tip`, limb("hand", above, along(1)), along(1.2), `tip_${side}`);
    const fingers = palmTurn === undefined ? [] : ["Index", "Middle", "Ring", "Pinky"];
    const axis = new Vector3(...along(1)).sub(new Vector3(...along(0))).normalize();
    for (const [place, finger] of fingers.entries()) {
      const spread = new Vector3(0, 0, 0.03 - place * 0.02).applyAxisAngle(axis, palmTurn);
      let knuckle = `${side}.hand`;
      for (const joint of [1, 2, 3, 4]) {
        const point = new Vector3(...along(1.1 + joint * 0.05)).add(spread);
        knuckle = add(
          `${side}.${finger}${joint}`,
          knuckle,
          point,
          `${word(side)}Hand${finger}${joint}`,
        );
      }
    }
    const knee = limb("shin", limb("thigh", "Hips", [x * 0.1, hip, 0]), [
      x * 0.1,
      0.08 + legs * 0.48,
      0,
    ]);
    limb("toe", limb("foot", knee, [x * 0.1, 0.08, 0]), [x * 0.1, 0.01, 0.14]);
  }

  const random = new Random(roll);
  const turns = joints.map(() =>
    roll
      ? new Quaternion(...[0, 0, 0, 0].map(() => random.range(-1, 1))).normalize()
      : new Quaternion(),
  );
  for (const { point } of joints)
    point.multiplyScalar(unit).applyAxisAngle(new Vector3(0, 1, 0), yaw);
  const restPose = joints.flatMap(({ parent, point }, row) => {
    const inverse = (turns[parent] ?? new Quaternion()).clone().invert();
    const offset = point
      .clone()
      .sub(joints[parent]?.point ?? new Vector3())
      .applyQuaternion(inverse);
    return [...offset, 0, ...inverse.multiply(turns[row]), 1, 1, 1, 0];
  });
  const skeleton = {
    names: joints.map(({ name }) => name),
    parents: Int32Array.from(joints, ({ parent }) => parent),
    restPose: Float32Array.from(restPose),
  };
  return { skeleton, rows };
}

export function track(target, property, times, values) {
  return {
    target,
    property,
    interpolation: "linear",
    times: Float32Array.from(times),
    values: Float32Array.from(values),
  };
}

/** For a humanoid with no roll: it marches on the spot, lifting each knee and swinging its arms. */
export function march({ rows }, seconds = 2) {
  const times = Array.from({ length: seconds * 30 + 1 }, (_, frame) => frame / 30);
  const turn = (key, axis, angleAt) =>
    track(
      rows[key],
      "rotation",
      times,
      times.flatMap((time) => [
        ...new Quaternion().setFromAxisAngle(new Vector3(...axis), angleAt(time)),
      ]),
    );
  const tracks = [
    ["L", 1],
    ["R", -1],
  ].flatMap(([side, x]) => {
    const lift = (time) => Math.max(0, x * Math.sin(time * Math.PI)) ** 2;
    return [
      turn(`${side}.thigh`, [1, 0, 0], (time) => -lift(time)),
      turn(`${side}.shin`, [1, 0, 0], (time) => 1.5 * lift(time)),
      turn(`${side}.arm`, [0, 0, 1], (time) => -x * (0.9 + 0.3 * Math.sin(time * 3))),
      turn(`${side}.forearm`, [0, 1, 0], (time) => -x * (0.7 + 0.5 * Math.sin(time * 2))),
    ];
  });
  return { name: "march", duration: seconds, tracks };
}
