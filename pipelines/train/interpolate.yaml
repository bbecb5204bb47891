# yaml-language-server: $schema=../../schemas/recipe.json
# The default interpolator, onnx-models/interpolate.onnx. Its card lists the field data.
#   seisonnx train pipelines/train/interpolate.yaml --data FOLDER --output runs/interpolate --threads 1
#   seisonnx export runs/interpolate interpolate.onnx --int8
version: 1
seed: 1
steps: 42000
checkpointEvery: 2000

network:
  kind: unet
  inputs: cube-guided
  channels: [32, 64, 96]
  blocks: [0, 1, 2]
  upBlocks: [1, 0]
  borrow: interpolate-v1

data:
  validation: [teapot-section.npy, teapot-depth-section.npy, georges-v-section.sgy, stratton-2-gather.npy, oz30-gather.su]
  synthetic: 0.25
  migrated: 0.3
  batch: 6
  traces: [32, 48, 64, 96, 96]
  samples: 128
  masks:
    - random:0.05
    - random:0.15
    - random:0.3
    - random:0.4
    - random:0.5
    - random:0.5
    - random:0.6
    - random:0.7
    - random:0.85
    - regular:2
    - regular:2
    - regular:2
    - regular:2
    - regular:3
    - decimate:3
    - decimate:4
    - gaps:3:12
    - gaps:5:20
    - gaps:7:24
    - gaps:9:28
    - gaps:12:36
    - gaps:20:46

objective:
  loss: log-mse

optimiser:
  kind: muon
  rate: 0.0003
  weightDecay: 0.1
  warmup: 100
  decayFrom: 0.2
