// One small motion, written as Collada and as FBX: a chain of three joints beside a moving camera.
import { Matrix4 } from "three";

export const JOINTS = ["Base", "Elbow", "Tip"];

const rowsOf = (matrix) => matrix.clone().transpose().toArray().join(" ");
const placed = (x, y, angle = 0) => new Matrix4().makeRotationZ(angle).setPosition(x, y, 0);

function colladaAnimation(node, matrices) {
  const source = (id, values, count, param) =>
    `<source id="${id}"><float_array id="${id}-array" count="${values.split(" ").length}">${values}</float_array>
<technique_common><accessor source="#${id}-array" count="${count}" stride="${values.split(" ").length / count}"><param ${param}/></accessor></technique_common></source>`;
  return `<animation id="${node}-anim" name="${node}">
${source(`${node}-in`, "0 1", 2, 'name="TIME" type="float"')}
${source(`${node}-out`, matrices.map(rowsOf).join(" "), 2, 'name="TRANSFORM" type="float4x4"')}
<sampler id="${node}-sampler"><input semantic="INPUT" source="#${node}-in"/><input semantic="OUTPUT" source="#${node}-out"/></sampler>
<channel source="#${node}-sampler" target="${node}/matrix"/></animation>`;
}

/** Over a second, Base moves 2 m along X and Elbow turns a quarter about Z. Each bone is 1 m. */
export function colladaMotion() {
  const node = (name, type, matrix, inside = "") =>
    `<node id="${name}" sid="${name}" name="${name}" type="${type}"><matrix sid="matrix">${rowsOf(matrix)}</matrix>${inside}</node>`;
  const chain = JOINTS.reduceRight((inside, name) => node(name, "JOINT", placed(0, 1), inside), "");
  return `<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="1"/><up_axis>Y_UP</up_axis></asset>
<library_animations>
${colladaAnimation("Camera", [placed(5, 0), placed(6, 0)])}
${colladaAnimation("Base", [placed(0, 1), placed(2, 1)])}
${colladaAnimation("Elbow", [placed(0, 1), placed(0, 1, Math.PI / 2)])}
</library_animations>
<library_visual_scenes><visual_scene id="Scene">${node("Camera", "NODE", placed(5, 0))}${chain}</visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#Scene"/></scene>
</COLLADA>`;
}

const FBX_SECOND = 46186158000;

/** The same motion in centimetres, as a take of that name. */
export function fbxMotion(take) {
  const model = (id, name, kind, place) => ` Model: ${id}, "Model::${name}", "${kind}" {
  Version: 232
  Properties70: {
   P: "Lcl Translation", "Lcl Translation", "", "A",${place}
  }
 }`;
  const curves = (id, owner, property, from, to) => ({
    objects: [
      ` AnimationCurveNode: ${id}, "AnimCurveNode::${property[0]}", "" {\n }`,
      ...[0, 1, 2].map(
        (axis) => ` AnimationCurve: ${id + axis + 1}, "AnimCurve::", "" {
  KeyTime: *2 {\n   a: 0,${FBX_SECOND}\n  }
  KeyValueFloat: *2 {\n   a: ${from[axis]},${to[axis]}\n  }
 }`,
      ),
    ],
    links: [
      `"OO",${id},11`,
      `"OP",${id},${owner},"Lcl ${property}"`,
      ...["X", "Y", "Z"].map((name, axis) => `"OP",${id + axis + 1},${id},"d|${name}"`),
    ],
  });
  const moves = [
    curves(20, 1, "Translation", [0, 100, 0], [200, 100, 0]),
    curves(30, 2, "Rotation", [0, 0, 0], [0, 0, 90]),
    curves(40, 4, "Translation", [500, 0, 0], [600, 0, 0]),
  ];
  const links = ["1,0", "2,1", "3,2", "4,0", "11,10"].map((pair) => `"OO",${pair}`);
  return `FBXHeaderExtension: {\n FBXVersion: 7400\n}
GlobalSettings: {\n Version: 1000\n Properties70: {\n  P: "TimeMode", "enum", "", "",6\n }\n}
Objects: {
${JOINTS.map((name, index) => model(index + 1, name, "LimbNode", "0,100,0")).join("\n")}
${model(4, "Camera", "Null", "500,0,0")}
 AnimationStack: 10, "AnimStack::${take}", "" {\n }
 AnimationLayer: 11, "AnimLayer::Layer", "" {\n }
${moves.flatMap(({ objects }) => objects).join("\n")}
}
Connections: {
${[...links, ...moves.flatMap((move) => move.links)].map((link) => ` C: ${link}`).join("\n")}
}
`;
}
