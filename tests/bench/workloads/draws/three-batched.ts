import * as THREE from "three/webgpu";
import { COUNT, colorOf, meshOf, mover, STARTS } from "./scene.ts";
import { stage } from "./three-stage.ts";

/** A `BatchedMesh` for each material, which culls its instances one by one, as Minamo does. */
export default () =>
  stage((scene, geometries, materials) => {
    const batches = materials.map((material) => {
      const batch = new THREE.BatchedMesh(COUNT / 8 + 16, 2000, 8000, material);
      for (const geometry of geometries) batch.addGeometry(geometry);
      scene.add(Object.assign(batch, { sortObjects: false, frustumCulled: false }));
      return batch;
    });
    // Neighbours with the same mesh share a draw, so in this order there are 64.
    const ids = new Uint32Array(COUNT);
    for (const index of [...STARTS.keys()].sort((a, b) => meshOf(a) - meshOf(b))) {
      ids[index] = batches[colorOf(index)].addInstance(meshOf(index));
    }
    const matrix = new THREE.Matrix4();
    return mover((index, x, y, z) =>
      batches[colorOf(index)].setMatrixAt(ids[index], matrix.setPosition(x, y, z)),
    );
  });
