import { BoxGeometry, Mesh, MeshStandardMaterial } from "three/webgpu";
import { show } from "./three-stage.ts";

const box = new Mesh(new BoxGeometry(), new MeshStandardMaterial({ color: "#f2683c" }));
await show([box], () => box.rotateY(0.01));
