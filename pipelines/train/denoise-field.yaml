# yaml-language-server: $schema=../../schemas/recipe.json
# The model of `enhance --denoise-only`, onnx-models/denoise-field.onnx. Its card lists the field data.
#   seisonnx train pipelines/train/denoise-field.yaml --data FOLDER --output runs/denoise-field --threads 1
#   seisonnx export runs/denoise-field denoise-field.onnx --self-contained
version: 1
seed: 1
steps: 36000
checkpointEvery: 2000

network:
  kind: odd-unet
  inputs: local-level
  channels: [48, 96, 128]
  blocks: [1, 1, 1]
  upBlocks: [1, 1]

data:
  validation: [teapot-section.npy, teapot-depth-section.npy, georges-v-section.sgy, stratton-2-gather.npy, oz30-gather.su]
  validationExamples: 96
  synthetic: 0.2
  batch: 8
  traces: [48, 64, 96]
  samples: 128

objective:
  loss: log-mse

optimiser:
  kind: muon
  rate: 0.0015
  weightDecay: 0.05
  warmup: 50
  decayFrom: 0.2
