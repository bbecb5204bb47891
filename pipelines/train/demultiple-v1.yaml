# yaml-language-server: $schema=../../schemas/recipe.json
# The network that demultiple.yaml starts from, onnx-models/demultiple-v1.onnx. Release 0.1.0 trained it, on lines without field effects.
#   seisonnx train pipelines/train/demultiple-v1.yaml --output runs/demultiple-v1 --threads 1
version: 1
seed: 1
steps: 12000
checkpointEvery: 1000

network:
  kind: unet
  inputs: srme-guided
  channels: [32, 64, 96]
  blocks: [1, 1, 2]

data:
  earths: 56
  validationExamples: 160
  batch: 5
  traces: [48, 64]
  samples: 128

objective:
  loss: log-mse

optimiser:
  kind: muon
  rate: 0.0005
  weightDecay: 0.1
  warmup: 50
  decayFrom: 0.2
