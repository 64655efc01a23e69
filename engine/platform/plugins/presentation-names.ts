/** By feature, the components and surfaces that are seen or heard, as files name them. */
export const PRESENTATION_NAMES = {
  core: [
    ...["Camera", "AmbientLight", "DirectionalLight", "PointLight", "SpotLight"],
    ...["CapsuleLight", "WedgeLight", "BoxLight", "Wind"],
  ],
  shadows: ["Shadows", "NoShadow", "BlobShadow"],
  environment: ["Sky", "Environment", "Fog"],
  reflections: ["Mirror", "Water"],
  particles: ["ParticleEmitter"],
  effects: [
    ...["Bloom", "AutoExposure", "AntiAliasing", "AmbientOcclusion"],
    ...["Outline", "SelectionRing"],
  ],
  glass: ["Glass"],
  surfaces: [
    "Foliage",
    "Bump",
    "Displacement",
    "NoiseBump",
    "Parallax",
    "Triplanar",
    "Skin",
    "Wet",
  ],
  cameras: ["FirstPersonCamera", "FlyCamera", "FollowCamera", "OrbitCamera"],
  hud: ["Label"],
  audio: ["AudioSource", "AudioListener"],
};
