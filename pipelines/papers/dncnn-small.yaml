# yaml-language-server: $schema=../../schemas/recipe.json
# The network, masks and loss of dncnn.yaml, cut down for a CPU. It makes onnx-models/dncnn.onnx.
#   seisonnx train pipelines/papers/dncnn-small.yaml --data FOLDER --threads 1
version: 1
seed: 1
steps: 2000
checkpointEvery: 200

network:
  kind: dncnn
  inputs: zero-filled
  channels: 64
  depth: 17

data:
  validation: [teapot-section.npy, teapot-depth-section.npy, georges-v-section.sgy, stratton-2-gather.npy, oz30-gather.su]
  synthetic: 0.4
  augment: false
  batch: 16
  traces: 48
  samples: 48
  # Batch norm's momentum of 0.95 remembers little more than the last batch, so every batch mixes the masks.
  masks: [gruzinov:1, gruzinov:2, gruzinov:3, gruzinov:4, gruzinov:5, gruzinov:6]

objective:
  loss: mse

# Muon with a linear decay, in place of the paper's Adam with two drops.
optimiser:
  kind: muon
  rate: 0.0007
  warmup: 30
  decayFrom: 0.3
