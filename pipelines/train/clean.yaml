# yaml-language-server: $schema=../../schemas/recipe.json
# The network of `seisonnx clean`, onnx-models/clean.onnx. The folder's data must be free of swell and ground roll; the card lists the files.
#   seisonnx train pipelines/train/clean.yaml --data FOLDER --output runs/clean
version: 1
seed: 1
steps: 24000
checkpointEvery: 500
# Noise can be 40 dB louder than the signal under it, which bfloat16 cannot resolve.
precision: float32

network:
  kind: gated-unet
  inputs: low-bands
  channels: [24, 48, 64, 64]
  blocks: [1, 1, 1, 1]

data:
  validation: [teapot-section.npy, georges-v-section.sgy, oz30-gather.su]
  validationExamples: 60
  synthetic: 0.25
  batch: 4
  traces: [24, 48, 48, 64]
  samples: 128

objective:
  loss: log-mse

optimiser:
  kind: muon
  rate: 0.0006
  weightDecay: 0.05
  warmup: 100
  decayFrom: 0.2
