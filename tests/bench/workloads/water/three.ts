import { WaterMesh } from "three/addons/objects/WaterMesh.js";
import * as THREE from "three/webgpu";
import litTerrain from "../lights/three.ts";
import { COLOR, LEVEL, RESOLUTION, SIDE } from "./scene.ts";

function rippleNormals() {
  const size = 128;
  const data = new Uint8Array(size * size * 4).map((_, at) => {
    const turns = [(at >> 2) % size, at >> 9].map((texel) => (texel / size) * 2 * Math.PI);
    const slopes = [Math.sin(turns[0] * 5 + turns[1] * 2), Math.sin(turns[1] * 7 - turns[0] * 3)];
    return at % 4 < 2 ? 128 + 10 * slopes[at % 4] : 255;
  });
  const settings = { wrapS: THREE.RepeatWrapping, wrapT: THREE.RepeatWrapping, needsUpdate: true };
  const filters = { magFilter: THREE.LinearFilter, minFilter: THREE.LinearFilter };
  return Object.assign(new THREE.DataTexture(data, size, size), settings, filters);
}

function extend(scene) {
  const water = new WaterMesh(new THREE.PlaneGeometry(SIDE, SIDE), {
    waterNormals: rippleNormals(),
    waterColor: new THREE.Color(...COLOR),
    sunColor: 0,
    size: 10,
    distortionScale: 2,
    resolutionScale: RESOLUTION,
  });
  water.rotation.x = -Math.PI / 2;
  water.position.y = LEVEL;
  scene.add(water);
}

export default () => litTerrain({ extend });
