# yaml-language-server: $schema=../../schemas/recipe.json
# The default of `enhance`, onnx-models/enhance-field.onnx. It starts from the denoiser, and learns from the same data.
#   seisonnx train pipelines/train/enhance-field.yaml --data FOLDER --output runs/enhance-field --threads 1
version: 1
seed: 2
steps: 1200
checkpointEvery: 500

network:
  kind: glu-unet
  inputs: local-level-sharpened
  channels: [16, 32, 64, 80]
  blocks: [1, 2, 2, 1]
  upBlocks: [1, 2, 1]
  borrow: denoise-field

data:
  validation: [teapot-section.npy, teapot-depth-section.npy, georges-v-section.sgy, stratton-2-gather.npy, oz30-gather.su]
  validationExamples: 48
  synthetic: 0.15
  batch: 8
  traces: [48, 64, 64]
  samples: 96

objective:
  loss: log-mse

optimiser:
  kind: muon
  rate: 0.0005
  weightDecay: 0.05
  warmup: 30
  decayFrom: 0.1
