# yaml-language-server: $schema=../../schemas/recipe.json
# The data and objective of srgan-3d.yaml, with small networks and few steps, for a CPU. srgan-3d-table.yaml varies its condition.
version: 1
seed: 1
steps: 500
checkpointEvery: 250

network:
  kind: srgan
  inputs: image-classes
  fusion: {place: late, kind: concat}
  dimensions: 3
  channels: 16
  depth: 2
  kernel: 3
  norm: none

discriminator:
  kind: srgan
  channels: 8
  depth: 3
  norm: none
  rate: 0.0001

data:
  survey:
    earth: {spacing: 15, width: 945, breadth: 945, depth: 1425, water: 100, layers: 30, folds: 30, thrusts: 1, salt: 1}
    peakFrequency: 8
    interval: 0.008
  earths: 15
  degrade: {lowPass: 5, noise: 0.5}
  batch: 2
  traces: 24
  samples: 24
  validationExamples: 48

# MSE alone, then MSE plus a thousandth of the adversarial term.
objective:
  loss: mse
  adversarial: cross-entropy
  lambda: 1000
  pretrain: 400

# Muon with a linear decay, in place of Adam, learns more in few steps.
optimiser:
  kind: muon
  rate: 0.002
  warmup: 20
  decayFrom: 0.3
