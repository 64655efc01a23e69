import type {
  Document,
  Material as GltfMaterial,
  Texture as GltfTexture,
  TextureInfo,
} from "@gltf-transform/core";
import type {
  Dispersion,
  EmissiveStrength,
  IOR,
  PBRSpecularGlossiness,
  Transform,
  Transmission,
  Volume,
} from "@gltf-transform/extensions";
import { messageOf } from "../../ecs/messages.ts";
import { clamp } from "../../math/scalar.ts";
import type { Glass } from "../../render/surfaces/glass.ts";
import { Material, type MaterialOptions } from "../material.ts";
import type { LoadContext } from "../model-asset.ts";
import type { SurfaceLayer } from "../surface.ts";
import { type Image, Texture, type TextureOptions } from "../texture.ts";

const NEAREST = 9728;
const LINEAR = 9729;
const WRAPS: Record<number, TextureOptions["wrapU"]> = { 33071: "clamp", 33648: "mirror" };
const ALPHA_MODES: Record<string, MaterialOptions["alphaMode"]> = { MASK: "mask", BLEND: "blend" };

/** A grey chequerboard: plainly a stand-in, yet it leaves the model's shape readable. */
function createPlaceholder(): Image {
  const size = 64;
  const data = new Uint8Array(size * size * 4).map((_, at) => {
    const pixel = at >> 2;
    const isDark = (((pixel % size) >> 3) + (Math.floor(pixel / size) >> 3)) % 2 === 1;
    if (at % 4 === 3) return 255;
    return isDark ? 150 : 215;
  });
  return { width: size, height: size, data };
}

const unit = (value: number): number => clamp(value, 0, 1);

function transmissionOf(material: GltfMaterial): Transmission | undefined {
  const transmission = material.getExtension<Transmission>("KHR_materials_transmission");
  return transmission?.getTransmissionFactor() ? transmission : undefined;
}

export class MaterialConverter {
  private readonly images = new Map<GltfTexture, Image>();
  private readonly converted = new Map<GltfMaterial | null, Material>();
  private placeholder: Image | undefined;
  private readonly marked = new Map<GltfMaterial, SurfaceLayer[]>();
  private glass: typeof Glass | undefined;

  constructor(private readonly context: LoadContext) {}

  /** Decodes the images, and fetches the code for any layers that the file has. */
  async prepare(document: Document): Promise<void> {
    const hasGlass = document.getRoot().listMaterials().some(transmissionOf);
    if (hasGlass) this.glass = (await import("../../render/surfaces/glass.ts")).Glass;
    for (const material of document.getRoot().listMaterials()) {
      if (!material.getExtras()?.surface) continue;
      const { markedLayers } = await import("./marked-layers.ts");
      this.marked.set(material, await markedLayers(material, this.context));
    }
    const decodings = document
      .getRoot()
      .listTextures()
      .map(async (texture) => {
        const bytes = texture.getImage();
        const isUsed = texture.listParents().length > 1;
        if (!isUsed || (texture.getURI() && !bytes?.length)) return;
        try {
          this.images.set(texture, await this.context.decodeImage(bytes ?? new Uint8Array()));
        } catch (error) {
          this.context.warn(
            `texture "${texture.getName()}": ${messageOf(error)}; using a placeholder.`,
          );
        }
      });
    await Promise.all(decodings);
  }

  /** `null` is glTF's default material. */
  convert(source: GltfMaterial | null): Material {
    let material = this.converted.get(source);
    if (!material) {
      const fallback = { name: "default", metallic: 1, roughness: 1 };
      material = new Material(source ? this.optionsOf(source) : fallback);
      this.converted.set(source, material);
    }
    return material;
  }

  private optionsOf(source: GltfMaterial): MaterialOptions {
    const strength = source.getExtension<EmissiveStrength>("KHR_materials_emissive_strength");
    const legacy = source.getExtension<PBRSpecularGlossiness>(
      "KHR_materials_pbrSpecularGlossiness",
    );
    const [red, green, blue, alpha = 1] = legacy?.getDiffuseFactor() ?? source.getBaseColorFactor();
    if (legacy) this.context.warn("specular-glossiness materials are only approximated.");
    return {
      name: String(source.getName() || "unnamed"),
      color: [red, green, blue],
      opacity: unit(alpha),
      metallic: legacy ? 0 : unit(source.getMetallicFactor()),
      roughness: unit(legacy ? 1 - legacy.getGlossinessFactor() : source.getRoughnessFactor()),
      emissive: source.getEmissiveFactor(),
      emissiveStrength: strength?.getEmissiveStrength(),
      alphaMode: ALPHA_MODES[source.getAlphaMode()] ?? "opaque",
      alphaCutoff: source.getAlphaCutoff(),
      doubleSided: Boolean(source.getDoubleSided()),
      unlit: source.getExtension("KHR_materials_unlit") !== null,
      colorMap: legacy
        ? this.colorMap(legacy.getDiffuseTexture(), legacy.getDiffuseTextureInfo())
        : this.colorMap(source.getBaseColorTexture(), source.getBaseColorTextureInfo()),
      metallicRoughnessMap: this.map(
        source.getMetallicRoughnessTexture(),
        source.getMetallicRoughnessTextureInfo(),
      ),
      normalMap: this.map(source.getNormalTexture(), source.getNormalTextureInfo()),
      normalScale: source.getNormalScale(),
      occlusionMap: this.map(source.getOcclusionTexture(), source.getOcclusionTextureInfo()),
      occlusionStrength: unit(source.getOcclusionStrength()),
      emissiveMap: this.map(source.getEmissiveTexture(), source.getEmissiveTextureInfo()),
      surface: [...(this.marked.get(source) ?? []), ...this.glassOf(source)],
    };
  }

  private glassOf(source: GltfMaterial): SurfaceLayer[] {
    const transmission = transmissionOf(source);
    if (!transmission || !this.glass) return [];
    const volume = source.getExtension<Volume>("KHR_materials_volume");
    if (volume?.getThicknessTexture()) this.context.warn("thickness textures are ignored.");
    // glTF lets 0 stand for an endless index.
    const ior = (source.getExtension<IOR>("KHR_materials_ior")?.getIOR() ?? 1.5) || Infinity;
    const dispersion = source.getExtension<Dispersion>("KHR_materials_dispersion")?.getDispersion();
    return [
      this.glass({
        ior: clamp(ior, 1, 1000),
        dispersion: clamp(dispersion ?? 0, 0, 40),
        thickness: clamp(volume?.getThicknessFactor() ?? 0, 0, 1e6),
        transmission: unit(transmission.getTransmissionFactor()),
        transmissionMap: this.map(
          transmission.getTransmissionTexture(),
          transmission.getTransmissionTextureInfo(),
        ),
        absorptionColor: volume?.getAttenuationColor(),
        absorptionDistance: clamp(volume?.getAttenuationDistance() ?? Infinity, 1e-6, 1e30),
      }),
    ];
  }

  /** Only colour gets the chequerboard; for the other maps the neutral stand-in is no map. */
  private colorMap(texture: GltfTexture | null, info: TextureInfo | null): Texture | null {
    if (!texture || this.images.has(texture)) return this.map(texture, info);
    this.placeholder ??= createPlaceholder();
    return new Texture(this.placeholder);
  }

  private map(texture: GltfTexture | null, info: TextureInfo | null): Texture | null {
    const image = texture && this.images.get(texture);
    if (!image || !info) return null;
    const transform = info.getExtension<Transform>("KHR_texture_transform");
    const uvSet = transform?.getTexCoord() ?? info.getTexCoord();
    if (uvSet > 1) {
      this.context.warn(
        `texture "${texture.getName()}" uses UV set ${uvSet}; using set 0 instead.`,
      );
    }
    return new Texture(image, {
      wrapU: WRAPS[info.getWrapS()],
      wrapV: WRAPS[info.getWrapT()],
      filter: info.getMagFilter() === NEAREST ? "nearest" : "linear",
      mipmaps: info.getMinFilter() !== NEAREST && info.getMinFilter() !== LINEAR,
      uvSet: uvSet === 1 ? 1 : 0,
      scale: transform?.getScale(),
      rotation: transform?.getRotation(),
      offset: transform?.getOffset(),
    });
  }
}
