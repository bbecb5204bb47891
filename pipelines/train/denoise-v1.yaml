# yaml-language-server: $schema=../../schemas/recipe.json
# The network that denoise.yaml starts from, onnx-models/denoise-v1.onnx. Its card lists the field data.
#   seisonnx train pipelines/train/denoise-v1.yaml --data FOLDER --output runs/denoise-v1 --threads 1
version: 1
seed: 1
steps: 14000
checkpointEvery: 1000

network:
  kind: unet
  inputs: noise-guided
  channels: [32, 64, 96]
  blocks: [1, 1, 2]

data:
  validation: [teapot-section.npy, teapot-depth-section.npy, georges-v-section.sgy, stratton-2-gather.npy, oz30-gather.su]
  synthetic: 0.3
  batch: 5
  traces: [32, 48, 64, 64, 80]
  samples: 144

objective:
  loss: log-mse

optimiser:
  kind: muon
  rate: 0.0005
  weightDecay: 0.1
  warmup: 50
  decayFrom: 0.2
