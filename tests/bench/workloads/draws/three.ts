import * as THREE from "three/webgpu";
import { instanceSets, moveSets } from "./scene.ts";
import { stage } from "./three-stage.ts";

/** An `InstancedMesh` for each mesh and material, in a render bundle. It leaves culling to the GPU. */
export default () =>
  stage((scene, geometries, materials) => {
    const sets = instanceSets();
    const group = new THREE.BundleGroup();
    scene.add(group);
    const attributes = sets.map(({ mesh, color, count, matrices }) => {
      const instanced = new THREE.InstancedMesh(geometries[mesh], materials[color], count);
      instanced.instanceMatrix = new THREE.InstancedBufferAttribute(matrices, 16);
      instanced.instanceMatrix.setUsage(THREE.DynamicDrawUsage);
      group.add(Object.assign(instanced, { frustumCulled: false, matrixAutoUpdate: false }));
      return instanced.instanceMatrix;
    });
    return (seconds) => {
      moveSets(sets, seconds);
      for (const attribute of attributes) attribute.needsUpdate = true;
    };
  });
