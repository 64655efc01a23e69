import type { GLTF } from "@gltf-transform/core";
import { messageOf } from "../../ecs/messages.ts";
import { clamp } from "../../math/scalar.ts";
import { Material, type MaterialOptions } from "../material.ts";
import type { LoadContext } from "../model-asset.ts";
import type { AnySurfaceType, SurfaceLayer } from "../surface.ts";
import { type Image, Texture, type TextureOptions } from "../texture.ts";
import { extensionOf, type GltfFile } from "./gltf-file.ts";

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

type MapInfo = GLTF.ITextureInfo | undefined;

/** The fields of the `KHR_materials_` extensions that are read. */
interface Extension
  extends Record<`${"transmission" | "thickness" | "glossiness"}Factor`, number>,
    Record<`${"transmission" | "thickness" | "diffuse"}Texture`, MapInfo> {
  ior: number;
  dispersion: number;
  emissiveStrength: number;
  diffuseFactor: number[];
  attenuationColor: number[];
  attenuationDistance: number;
}

const partOf = (material: GLTF.IMaterial, name: string) =>
  extensionOf<Extension>(material, `KHR_materials_${name}`);
const isGlass = (material: GLTF.IMaterial): boolean =>
  Boolean(partOf(material, "transmission")?.transmissionFactor);

export class MaterialConverter {
  private readonly images = new Map<GLTF.IImage | undefined, Image>();
  private readonly converted = new Map<number, Material>();
  private placeholder: Image | undefined;
  private readonly marked = new Map<GLTF.IMaterial, SurfaceLayer[]>();
  private glass: AnySurfaceType | undefined;

  constructor(
    private readonly file: GltfFile,
    private readonly context: LoadContext,
  ) {}

  /** Decodes the images, and fetches the code for any layers that the file has. */
  async prepare(): Promise<void> {
    const { file, context } = this;
    const { materials = [], textures = [] } = file.json;
    if (materials.some(isGlass)) this.glass = await context.fetchSurface("minamo:Glass");
    for (const material of materials.filter(({ extras }) => extras?.surface)) {
      const { markedLayers } = await import("./marked-layers.ts");
      this.marked.set(material, await markedLayers(material, context));
    }
    const decodings = Array.from(
      new Set(textures.flatMap((each) => this.imageOf(each) ?? [])),
      async (image) => {
        const bytes =
          image.bufferView === undefined ? file.resource(image.uri) : file.view(image.bufferView);
        // One that could not be read has been warned of.
        if (image.bufferView === undefined && bytes.length === 0) return;
        try {
          this.images.set(image, await context.decodeImage(bytes));
        } catch (error) {
          context.warn(`texture "${image.name}": ${messageOf(error)}; using a placeholder.`);
        }
      },
    );
    await Promise.all(decodings);
  }

  /** With no index, it is glTF's default material. */
  convert(index = -1): Material {
    const source = this.file.json.materials?.[index] ?? { name: "default" };
    if (!this.converted.has(index)) this.converted.set(index, new Material(this.optionsOf(source)));
    return this.converted.get(index) as Material;
  }

  private optionsOf(source: GLTF.IMaterial): MaterialOptions {
    const { pbrMetallicRoughness: pbr, normalTexture, occlusionTexture } = source;
    const legacy = partOf(source, "pbrSpecularGlossiness");
    const [red, green, blue, alpha = 1] = (legacy
      ? legacy.diffuseFactor
      : pbr?.baseColorFactor) ?? [1, 1, 1];
    if (legacy) this.context.warn("specular-glossiness materials are only approximated.");
    return {
      name: String(source.name || "unnamed"),
      color: [red, green, blue],
      opacity: unit(alpha),
      metallic: legacy ? 0 : unit(pbr?.metallicFactor ?? 1),
      roughness: unit(legacy ? 1 - (legacy.glossinessFactor ?? 1) : (pbr?.roughnessFactor ?? 1)),
      emissive: source.emissiveFactor,
      emissiveStrength: partOf(source, "emissive_strength")?.emissiveStrength,
      alphaMode: ALPHA_MODES[source.alphaMode ?? ""] ?? "opaque",
      alphaCutoff: source.alphaCutoff,
      doubleSided: Boolean(source.doubleSided),
      unlit: partOf(source, "unlit") !== undefined,
      colorMap: this.colorMap(legacy ? legacy.diffuseTexture : pbr?.baseColorTexture),
      metallicRoughnessMap: this.map(pbr?.metallicRoughnessTexture),
      normalMap: this.map(normalTexture),
      normalScale: normalTexture?.scale,
      occlusionMap: this.map(occlusionTexture),
      occlusionStrength: unit(occlusionTexture?.strength ?? 1),
      emissiveMap: this.map(source.emissiveTexture),
      surface: [...(this.marked.get(source) ?? []), ...this.glassOf(source)],
    };
  }

  private glassOf(source: GLTF.IMaterial): SurfaceLayer[] {
    if (!isGlass(source) || !this.glass) return [];
    const [transmission, volume] = [partOf(source, "transmission"), partOf(source, "volume")];
    if (volume?.thicknessTexture) this.context.warn("thickness textures are ignored.");
    // glTF lets 0 stand for an endless index.
    const ior = (partOf(source, "ior")?.ior ?? 1.5) || Infinity;
    const parameters = {
      ior: clamp(ior, 1, 1000),
      dispersion: clamp(partOf(source, "dispersion")?.dispersion ?? 0, 0, 40),
      thickness: clamp(volume?.thicknessFactor ?? 0, 0, 1e6),
      transmission: unit(transmission?.transmissionFactor ?? 0),
      transmissionMap: this.map(transmission?.transmissionTexture),
      absorptionColor: volume?.attenuationColor,
      absorptionDistance: clamp(volume?.attenuationDistance ?? Infinity, 1e-6, 1e30),
    };
    return [{ type: this.glass, parameters }];
  }

  private imageOf(texture: GLTF.ITexture | undefined): GLTF.IImage | undefined {
    return this.file.json.images?.[
      extensionOf<GLTF.ITexture>(texture, "EXT_texture_webp")?.source ?? texture?.source ?? -1
    ];
  }

  /** Only colour gets the chequerboard; for the other maps the neutral stand-in is no map. */
  private colorMap(info: MapInfo): Texture | null {
    const map = this.map(info);
    if (map || !this.imageOf(this.file.json.textures?.[info?.index ?? -1])) return map;
    this.placeholder ??= createPlaceholder();
    return new Texture(this.placeholder);
  }

  private map(info: MapInfo): Texture | null {
    const texture = this.file.json.textures?.[info?.index ?? -1];
    const image = this.images.get(this.imageOf(texture));
    if (!image) return null;
    const {
      wrapS = 0,
      wrapT = 0,
      magFilter,
      minFilter,
    } = this.file.json.samplers?.[texture?.sampler ?? -1] ?? {};
    const {
      scale,
      rotation,
      offset,
      texCoord = info?.texCoord ?? 0,
    } = extensionOf<TextureOptions & GLTF.ITextureInfo>(info, "KHR_texture_transform") ?? {};
    if (texCoord > 1)
      this.context.warn(
        `texture "${this.imageOf(texture)?.name}" uses UV set ${texCoord}; using set 0 instead.`,
      );
    return new Texture(image, {
      wrapU: WRAPS[wrapS],
      wrapV: WRAPS[wrapT],
      filter: magFilter === NEAREST ? "nearest" : "linear",
      mipmaps: minFilter !== NEAREST && minFilter !== LINEAR,
      uvSet: Number(texCoord === 1),
      scale,
      rotation,
      offset,
    });
  }
}
