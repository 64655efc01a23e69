// Small glTF files for tests and benchmarks.
import { Document, WebIO } from "@gltf-transform/core";
import { ALL_EXTENSIONS } from "@gltf-transform/extensions";
import { mat4 } from "wgpu-matrix";

export class GltfBuilder {
  document = new Document();
  buffer = this.document.createBuffer();
  scene = this.document.createScene();
  io = new WebIO().registerExtensions(ALL_EXTENSIONS);

  accessor(type, values, ArrayType = Float32Array) {
    const array = ArrayBuffer.isView(values) ? values : new ArrayType(values);
    return this.document.createAccessor().setType(type).setArray(array).setBuffer(this.buffer);
  }

  node(name, parent = this.scene) {
    const node = this.document.createNode(name);
    parent.addChild(node);
    return node;
  }

  /** A square from −1 to 1 that faces +Z. */
  quad() {
    return this.document
      .createPrimitive()
      .setAttribute("POSITION", this.accessor("VEC3", [-1, 1, 0, 1, 1, 0, -1, -1, 0, 1, -1, 0]))
      .setAttribute("TEXCOORD_0", this.accessor("VEC2", [0, 0, 1, 0, 0, 1, 1, 1]))
      .setIndices(this.accessor("SCALAR", [0, 2, 1, 1, 2, 3], Uint16Array));
  }

  meshNode(name, primitive, parent = this.scene) {
    return this.node(name, parent).setMesh(this.document.createMesh(name).addPrimitive(primitive));
  }

  /** Each track is `{ node, path, times, values, interpolation }`. */
  clip(name, tracks) {
    const animation = this.document.createAnimation(name);
    for (const { node, path, times, values, interpolation = "LINEAR" } of tracks) {
      const type = { rotation: "VEC4", weights: "SCALAR" }[path] ?? "VEC3";
      const sampler = this.document
        .createAnimationSampler()
        .setInput(this.accessor("SCALAR", times))
        .setOutput(this.accessor(type, values))
        .setInterpolation(interpolation);
      const channel = this.document
        .createAnimationChannel()
        .setTargetNode(node)
        .setTargetPath(path);
      animation.addSampler(sampler).addChannel(channel.setSampler(sampler));
    }
  }

  /** Binds `node`'s mesh to `joints` where they now stand. */
  skin(node, joints) {
    const matrices = joints.flatMap((joint) => [...mat4.inverse(joint.getWorldMatrix())]);
    const skin = this.document.createSkin().setInverseBindMatrices(this.accessor("MAT4", matrices));
    for (const joint of joints) skin.addJoint(joint);
    node.setSkin(skin);
  }

  glb() {
    return this.io.writeBinary(this.document);
  }
}
