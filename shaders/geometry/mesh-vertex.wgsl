// The vertex stage of every mesh: morph, skin, then place in the world.

struct Instance {
  // Into `matrices`.
  matrix: u32,
  // Into `deformation`: the first row of the joint matrices, and the first float of the weights.
  palette: u32,
  morphWeights: u32,
  glow: f32,
  tint: vec3f,
  entity: u32,
}

var<storage> instances: array<Instance>;
// By entity. Each column here is a row of an affine matrix, so vectors multiply from the left.
var<storage> matrices: array<mat3x4f>;
var<storage> deformation: array<vec4f>;

struct Vertex {
  @builtin(vertex_index) index: u32,
  @builtin(instance_index) instance: u32,
  @location(0) position: vec3f,
#if HAS_NORMALS
  @location(1) normal: vec3f,
#endif
#if HAS_UVS
  @location(2) uv: vec2f,
#endif
#if HAS_SECOND_UVS
  @location(3) secondUv: vec2f,
#endif
#if HAS_COLORS
  @location(4) color: vec4f,
#endif
#if HAS_TANGENTS
  @location(5) tangent: vec4f,
#endif
#if SKINNED
  @location(6) joints: vec4u,
  @location(7) weights: vec4f,
#endif
}

// In world axes.
struct Fragment {
  @builtin(position) @invariant pixel: vec4f,
  @location(0) fromEye: vec3f,
  // The instance's tint, and its glow in w.
  @location(1) @interpolate(flat, either) tint: vec4f,
#if HAS_NORMALS
  @location(2) normal: vec3f,
#endif
#if HAS_UVS || HAS_SECOND_UVS
  @location(3) uvs: vec4f,
#endif
#if HAS_COLORS
  @location(4) color: vec4f,
#endif
#if HAS_TANGENTS
  @location(5) tangent: vec4f,
#endif
#if LAYERED
  // In w, the mesh's scale along its surface, and along its normal.
  @location(6) meshPosition: vec4f,
  @location(7) meshNormal: vec4f,
#endif
}

#if MORPHED
struct Morphs {
  targetCount: u32,
  stride: u32,
  // For each vertex and target, a position offset and, if the stride is 6, a normal offset.
  offsets: array<f32>,
}

@group(2) var<storage> morphs: Morphs;

fn morphOffset(at: u32) -> vec3f {
  return vec3f(morphs.offsets[at], morphs.offsets[at + 1u], morphs.offsets[at + 2u]);
}
#endif

#if SKINNED
fn jointMatrix(palette: u32, joint: u32) -> mat3x4f {
  let row = palette + joint * 3u;
  return mat3x4f(deformation[row], deformation[row + 1u], deformation[row + 2u]);
}

fn applyAfter(outer: mat3x4f, inner: mat3x4f) -> mat3x4f {
  return mat4x4f(inner[0], inner[1], inner[2], vec4f(0.0, 0.0, 0.0, 1.0)) * outer;
}
#endif

// Scaled first, so that very small and very large vectors survive squaring.
fn safeNormalize(vector: vec3f) -> vec3f {
  let largest = max(max(abs(vector.x), abs(vector.y)), abs(vector.z));
  return select(vec3f(0.0), normalize(vector / largest), largest > 1e-36);
}

@vertex
fn vertexMain(vertex: Vertex) -> Fragment {
  let instance = instances[vertex.instance];
  var position = vertex.position;
  var normal = vec3f(0.0);
#if HAS_NORMALS
  normal = vertex.normal;
#endif

#if MORPHED
  for (var index = 0u; index < morphs.targetCount; index++) {
    let slot = instance.morphWeights + index;
    let weight = deformation[slot / 4u][slot % 4u];
    if (weight != 0.0) {
      let at = (vertex.index * morphs.targetCount + index) * morphs.stride;
      position += weight * morphOffset(at);
      if (morphs.stride == 6u) {
        normal += weight * morphOffset(at + 3u);
      }
    }
  }
#endif

  var worldFromMesh = matrices[instance.matrix];
#if SKINNED
  var skin = jointMatrix(instance.palette, vertex.joints.x) * vertex.weights.x;
  skin += jointMatrix(instance.palette, vertex.joints.y) * vertex.weights.y;
  skin += jointMatrix(instance.palette, vertex.joints.z) * vertex.weights.z;
  skin += jointMatrix(instance.palette, vertex.joints.w) * vertex.weights.w;
  worldFromMesh = applyAfter(worldFromMesh, skin);
#endif

  var out: Fragment;
  out.fromEye = placeFromEye(position, worldFromMesh);
  out.pixel = clipPosition(out.fromEye);
  out.tint = vec4f(instance.tint, instance.glow);

#if HAS_NORMALS
  // The cofactor matrix is the inverse transpose but for the determinant, of which only the sign counts.
  let rows = mat3x3f(worldFromMesh[0].xyz, worldFromMesh[1].xyz, worldFromMesh[2].xyz);
  let cofactors = mat3x3f(cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1]));
  let handedness = select(1.0, -1.0, dot(rows[0], cofactors[0]) < 0.0);
  out.normal = safeNormalize(normal * cofactors) * handedness;
#if HAS_TANGENTS
  out.tangent = vec4f(safeNormalize(vertex.tangent.xyz * rows), vertex.tangent.w * handedness);
#endif
#endif
#if HAS_UVS
  out.uvs = vec4f(vertex.uv, 0.0, 0.0);
#endif
#if HAS_SECOND_UVS
  out.uvs = vec4f(out.uvs.xy, vertex.secondUv);
#endif
#if HAS_COLORS
  out.color = vertex.color;
#endif
#if LAYERED
  out = withLayers(out, vertex.position, normal, matrices[instance.matrix], worldFromMesh);
#endif
  return out;
}
