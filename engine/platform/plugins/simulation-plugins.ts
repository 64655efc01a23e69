import { Animator } from "../../animation/animator.ts";
import { animationPlugin } from "../../animation/plugin.ts";
import { MorphWeights } from "../../animation/rig.ts";
import { Socket } from "../../animation/sockets.ts";
import { type Catalog, Catalogs } from "../../app/catalog.ts";
import { defineBuiltInPlugin, type Plugin } from "../../app/plugin.ts";
import { assetsPlugin } from "../../assets/plugin.ts";
import { Name } from "../../ecs/name.ts";
import { inputPlugin } from "../../input/plugin.ts";
import { Hidden } from "../../scene/hidden.ts";
import { MeshRenderer } from "../../scene/mesh-renderer.ts";
import { Model } from "../../scene/model.ts";
import { modelsPlugin } from "../../scene/plugin.ts";
import { Parent } from "../../transform/hierarchy.ts";
import { transformPlugin } from "../../transform/plugin.ts";
import { Transform } from "../../transform/transform.ts";
import { PRESENTATION_NAMES } from "./presentation-names.ts";

const CORE = {
  Name,
  Transform,
  Parent,
  Model,
  MeshRenderer,
  Hidden,
  Animator,
  MorphWeights,
  Socket,
};

/** Lets files name any component of the simulation. Those of presentation are kept as they are. */
const simulationCatalog = defineBuiltInPlugin("simulation-catalog", (app) => {
  const offer = (names: string[], load?: Catalog["load"]): void =>
    app.extend(Catalogs, { names, load });
  offer(Object.keys(CORE), async () => CORE);
  offer(["Unsaved"], () => import("../../scene/files/components.ts"));
  offer(["Tags"], () => import("../../scene/tags.ts"));
  offer(["InputSource"], () => import("../../input/sources.ts"));
  offer(
    ["Biped", "GraphAnimator", "TwoBoneIk", "LookAtIk", "ChainIk"],
    () => import("../../animation/served.ts"),
  );
  offer(["RigidBody", "Collider", "CharacterController"], () => import("../../physics/served.ts"));
  offer(
    ["NavMesh", "NavAgent", "NavObstacle", "NavLink"],
    () => import("../../navigation/served.ts"),
  );
  offer(
    ["FixedJoint", "HingeJoint", "SliderJoint", "BallJoint", "SpringJoint", "RopeJoint"],
    () => import("../../physics/joints/served.ts"),
  );
  offer(["Vehicle", "Wheel"], () => import("../../physics/vehicles/served.ts"));
  offer(["Ragdoll", "RagdollPart"], () => import("../../physics/ragdolls/served.ts"));
  offer(["Buoyancy", "Swimmer"], () => import("../../physics/water/served.ts"));
  offer(["Water"], () => import("../../scene/water.ts"));
  offer(Object.values(PRESENTATION_NAMES).flat());
});

/** What a server needs. Scripts, characters and physics join as their components are used. */
export const simulationPlugins: readonly Plugin[] = [
  transformPlugin,
  inputPlugin,
  assetsPlugin,
  animationPlugin,
  modelsPlugin,
  simulationCatalog,
];
