# yaml-language-server: $schema=../../schemas/recipe.json
# The model of `enhance --denoise-only`, onnx-models/denoise-field.onnx. Its card lists the field data.
#   seisonnx train pipelines/train/denoise-field.yaml --data FOLDER --set 'data.rawShots=[SHOTS.sgy, MORE.su]' --output runs/denoise-field
#   seisonnx export runs/denoise-field denoise-field.onnx --self-contained --int8
version: 1
seed: 1
steps: 90000
checkpointEvery: 500

network:
  kind: two-look-unet
  inputs: local-level
  channels: [16, 32, 64, 80]
  blocks: [1, 2, 2, 1]
  upBlocks: [1, 2, 1]
  borrow: interpolate-fast

data:
  # The first is so noisy that its patches would teach the network to keep noise.
  validation: [freeusp-section.npy, teapot-section.npy, teapot-depth-section.npy, georges-v-section.sgy, stratton-2-gather.npy, oz30-gather.su]
  validationExamples: 48
  synthetic: 0.25
  rawSignal: 0.2
  batch: 8
  traces: [48, 64, 64]
  samples: 96

objective:
  loss: log-mse
  roundingBits: 7

optimiser:
  kind: muon
  rate: 0.0007
  weightDecay: 0.05
  warmup: 50
  decayFrom: 0.2
