import { reportFault } from "../../transform/faults.ts";
import { Counts } from "../frame-stats.ts";
import type { Program, RenderState } from "../gpu/program.ts";
import { type Defines, type Shader, withModule } from "../gpu/shader.ts";
import type { Bindings, PassContext } from "../graph/pass-context.ts";
import { type Batch, MIRRORED, MORPHED, SKINNED } from "./batches.ts";
import type { DrawList, Draws } from "./draw-list.ts";
import { type GpuMaterial, MATERIAL_GROUP } from "./gpu-material.ts";
import type { GpuMesh } from "./gpu-mesh.ts";
import { gpuScene } from "./gpu-scene.ts";
import { Renderables } from "./renderables.ts";

/** Morph targets, and what layers need to know of the mesh. */
const MESH_GROUP = 2;

/** How a pass shades meshes. Its group 0 must be the same for every mesh and material. */
export interface MeshStyle extends Pick<RenderState, "targets" | "depthStencil"> {
  readonly shader: Shader;
  readonly defines?: Defines;
  readonly bind?: Bindings;
  /** Draws both sides of every triangle, whatever the material says. */
  readonly bothSides?: boolean;
  /** Its shader includes the lighting. */
  readonly isLit?: boolean;
}

interface MeshPipeline {
  readonly program: Program;
  readonly pipeline: GPURenderPipeline;
  /** It is an older version, in use until the new one is known to compile. */
  readonly isStandIn: boolean;
}

/** By style, mesh variant, material variant, then traits and culling: no key is built per draw. */
type Pipelines = Map<string, Map<string, MeshPipeline[]>>;
const pipelinesByStyle = (): Map<string, Pipelines> => new Map();

const CULL_MODES: readonly GPUCullMode[] = ["back", "front", "none"];
const FRONT_FACES = [0];
const BACK_THEN_FRONT_FACES = [1, 0];
const ALL_FACES = [2];

function entryOf<Value>(map: Map<string, Value>, key: string, create: () => Value): Value {
  const known = map.get(key);
  if (known) return known;
  const value = create();
  map.set(key, value);
  return value;
}

const newMap = <Value>(): Map<string, Value> => new Map();
const newList = (): MeshPipeline[] => [];

function createPipeline(
  pass: PassContext,
  style: MeshStyle,
  [mesh, material]: [GpuMesh, GpuMaterial],
  traits: number,
  cullMode: GPUCullMode,
): MeshPipeline {
  const layers = material.hasOwnLight && !style.isLit ? undefined : material.layers;
  const shader = layers ? withModule(style.shader, layers) : style.shader;
  const program = pass.program(shader, {
    ...style.defines,
    ...mesh.defines,
    ...material.defines,
    LAYERED: layers !== undefined,
    OWN_LIGHT: layers !== undefined && material.hasOwnLight,
    SKINNED: (traits & SKINNED) !== 0,
    MORPHED: (traits & MORPHED) !== 0,
  });
  const frontFace = traits & MIRRORED ? "cw" : "ccw";
  const pipeline = program.renderPipeline({
    buffers: [mesh.layout],
    targets: style.targets,
    depthStencil: style.depthStencil,
    primitive: { topology: mesh.topology, frontFace, cullMode },
  });
  return { program, pipeline, isStandIn: program.shader !== shader };
}

function facesOf({ material, mesh }: Batch): readonly number[] {
  if (!material.isDoubleSided || mesh.topology !== "triangles") return FRONT_FACES;
  return material.isBlended ? BACK_THEN_FRONT_FACES : ALL_FACES;
}

/** Records a range of `draws`, which belong to `list`, changing as little state between them as it can. */
export function drawMeshes(
  pass: PassContext,
  encoder: GPURenderPassEncoder,
  list: DrawList,
  draws: Draws,
  style: MeshStyle,
  [first, end]: readonly number[] = [0, draws.count],
): void {
  const scene = pass.gpu.state(gpuScene);
  const counts = pass.world.resource(Counts);
  const { shader, defines, targets, depthStencil } = style;
  const styleKey = JSON.stringify([shader.name, defines, targets, depthStencil]);
  const pipelines = entryOf<Pipelines>(pass.gpu.state(pipelinesByStyle), styleKey, newMap);
  let bound: { pipeline?: GPURenderPipeline; material?: GPUBindGroup; mesh?: GpuMesh } | undefined;

  for (let draw = first; draw < end; draw++) {
    const batch = draws.batches[draw];
    const mesh = scene.meshes[batch.index];
    const material = scene.materials[batch.index];
    const byMaterial = entryOf(pipelines, mesh.variant, newMap<MeshPipeline[]>);
    const variants = entryOf(byMaterial, material.variant, newList);

    try {
      for (const faces of style.bothSides ? ALL_FACES : facesOf(batch)) {
        const slot = batch.traits * CULL_MODES.length + faces;
        const chosen =
          variants[slot] ??
          createPipeline(pass, style, [mesh, material], batch.traits, CULL_MODES[faces]);
        if (!chosen.isStandIn) variants[slot] = chosen;
        const { program, pipeline } = chosen;
        // Its pipeline would make the GPU refuse the whole frame.
        if (program.knownErrors) throw new Error(program.knownErrors);
        if (!bound) {
          const { matrices, deformation } = scene;
          const bind = { matrices, deformation, instances: list.instances, ...style.bind };
          encoder.setBindGroup(0, pass.bindGroup(program, 0, bind));
          bound = {};
        }
        const materialGroup = material.bindGroup(program);
        if (program.groups.length > MESH_GROUP) {
          const bind = { morphs: mesh.morphs, metresPerUv: material.layers && mesh.metresPerUv };
          encoder.setBindGroup(MESH_GROUP, pass.bindGroup(program, MESH_GROUP, bind));
        }
        if (bound.pipeline !== pipeline) encoder.setPipeline(pipeline);
        if (bound.material !== materialGroup) encoder.setBindGroup(MATERIAL_GROUP, materialGroup);
        if (bound.mesh !== mesh) {
          encoder.setVertexBuffer(0, mesh.vertices);
          encoder.setIndexBuffer(mesh.indices, mesh.indexFormat);
        }
        bound.pipeline = pipeline;
        bound.material = materialGroup;
        bound.mesh = mesh;

        const { length } = batch.mesh.indices;
        encoder.drawIndexed(length, draws.instanceCounts[draw], 0, 0, draws.firstInstances[draw]);
        counts.drawCalls++;
      }
    } catch (error) {
      if (!material.layers) throw error;
      const entity = pass.world.resource(Renderables).entityIn(batch);
      reportFault(pass.world, entity, `Material "${batch.material.values.name}"`, error);
    }
    counts.instances += draws.instanceCounts[draw];
    counts.triangles += draws.instanceCounts[draw] * batch.mesh.triangleCount;
  }
}
