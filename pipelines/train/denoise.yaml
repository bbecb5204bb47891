# yaml-language-server: $schema=../../schemas/recipe.json
# The model of `enhance --denoise-only`, onnx-models/denoise.onnx. Its card lists the field data.
#   seisonnx train pipelines/train/denoise.yaml --data FOLDER --output runs/denoise --threads 1
version: 1
seed: 1
steps: 36000
checkpointEvery: 1000

network:
  kind: unet
  inputs: noise-guided
  channels: [32, 64, 96]
  blocks: [1, 1, 2]
  borrow: denoise-v1

data:
  validation: [teapot-section.npy, teapot-depth-section.npy, georges-v-section.sgy, stratton-2-gather.npy, oz30-gather.su]
  synthetic: 0.2
  ownBursts: 0.05
  batch: 5
  traces: [32, 48, 64, 64, 80]
  samples: 144

objective:
  loss: log-mse

optimiser:
  kind: muon
  rate: 0.0003
  weightDecay: 0.1
  warmup: 50
  decayFrom: 0.2
