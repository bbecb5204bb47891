# yaml-language-server: $schema=../../schemas/recipe.json
# The default of `demultiple`, onnx-models/demultiple.onnx. It needs no files: its marine lines are modelled, and cached.
#   seisonnx train pipelines/train/demultiple.yaml --output runs/demultiple --threads 1
version: 1
seed: 1
steps: 16000
checkpointEvery: 2000

network:
  from: demultiple-v1

data:
  earths: 30
  flatEarths: 48
  validationExamples: 96
  batch: 5
  traces: [48, 64]
  samples: 128

objective:
  loss: log-mse

optimiser:
  kind: muon
  rate: 0.0004
  weightDecay: 0.1
  warmup: 50
  decayFrom: 0.2
