import { WaterMesh } from "three/addons/objects/WaterMesh.js";
import * as THREE from "three/webgpu";
import litTerrain from "../lights/three.ts";
import { COLOR, LEVEL, MARKER, RESOLUTION, RIPPLE_SIZE, rippleTexels, SIDE } from "./scene.ts";

function rippleNormals() {
  const settings = { wrapS: THREE.RepeatWrapping, wrapT: THREE.RepeatWrapping, needsUpdate: true };
  const filters = { magFilter: THREE.LinearFilter, minFilter: THREE.LinearFilter };
  return Object.assign(
    new THREE.DataTexture(rippleTexels(), RIPPLE_SIZE, RIPPLE_SIZE),
    settings,
    filters,
  );
}

function addMarker(scene) {
  const { position, side, color } = MARKER;
  const material = new THREE.MeshBasicMaterial({ color: new THREE.Color(...color) });
  const marker = new THREE.Mesh(new THREE.BoxGeometry(side, side, side), material);
  marker.position.fromArray(position);
  scene.add(marker);
}

function addWater(scene) {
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

export default function setUp({ isDry }) {
  return litTerrain({
    extend(scene) {
      addMarker(scene);
      if (!isDry) addWater(scene);
    },
  });
}
