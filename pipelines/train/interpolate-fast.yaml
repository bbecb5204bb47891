# yaml-language-server: $schema=../../schemas/recipe.json
# The fast interpolator, onnx-models/interpolate-fast.onnx. Its card lists the field data.
#   seisonnx train pipelines/train/interpolate-fast.yaml --data FOLDER --output runs/interpolate-fast --threads 1
#   seisonnx export runs/interpolate-fast interpolate-fast.onnx --self-contained --int8
version: 1
seed: 1
steps: 38000
checkpointEvery: 1000

network:
  kind: glu-unet
  inputs: linear-guided
  channels: [16, 32, 64, 80]
  blocks: [1, 1, 1, 1]

data:
  validation: [teapot-section.npy, teapot-depth-section.npy, georges-v-section.sgy, stratton-2-gather.npy, oz30-gather.su]
  synthetic: 0.3
  batch: 8
  traces: [32, 48, 64, 80]
  samples: 96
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
  rate: 0.0006
  weightDecay: 0.05
  warmup: 100
  decayFrom: 0.2
