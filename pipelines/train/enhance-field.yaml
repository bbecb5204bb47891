# yaml-language-server: $schema=../../schemas/recipe.json
# The default of `enhance`, onnx-models/enhance-field.onnx. It starts from the denoiser, and learns from the same data.
#   seisonnx train pipelines/train/enhance-field.yaml --data FOLDER --output runs/enhance-field --threads 1
version: 1
seed: 2
steps: 4000
checkpointEvery: 1000

network:
  kind: odd-unet
  inputs: local-level-sharpened
  channels: [48, 96, 128]
  blocks: [1, 1, 1]
  upBlocks: [1, 1]
  borrow: denoise-field

data:
  validation: [teapot-section.npy, teapot-depth-section.npy, georges-v-section.sgy, stratton-2-gather.npy, oz30-gather.su]
  validationExamples: 48
  synthetic: 0.15
  batch: 8
  traces: [48, 64, 64]
  samples: 128

objective:
  loss: log-mse

optimiser:
  kind: muon
  rate: 0.0006
  weightDecay: 0.05
  warmup: 30
  decayFrom: 0.1
