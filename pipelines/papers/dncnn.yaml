# yaml-language-server: $schema=../../schemas/recipe.json
# DnCNN-17 for missing traces, with the settings of Gruzinov (2020): 40 passes over 17,666 patches, which is 22,083 steps.
# The paper's patches are not available. This runs on synthetic ones as it stands; --data FOLDER trains on your own files instead:
#   seisonnx train pipelines/papers/dncnn.yaml --data FOLDER --set data.synthetic=0
version: 1
seed: 1
steps: 22083
checkpointEvery: 552

network:
  kind: dncnn
  inputs: zero-filled
  channels: 64
  depth: 17

data:
  augment: false
  batch: 32
  traces: 99
  samples: 99
  masks: [gruzinov:1, gruzinov:2, gruzinov:3, gruzinov:4, gruzinov:5, gruzinov:6]
  oneMaskPerBatch: true

objective:
  loss: mse

optimiser:
  kind: adam
  rate: 0.005
  drops: [0.5, 0.75]
  dropFactor: 0.2
