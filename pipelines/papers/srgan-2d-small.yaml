# yaml-language-server: $schema=../../schemas/recipe.json
# The data and objective of srgan-2d.yaml, with small networks and few steps, for a CPU. srgan-2d-table.yaml varies its condition.
version: 1
seed: 1
steps: 1000
checkpointEvery: 250

network:
  kind: srgan
  inputs: image-salt
  fusion: {place: early, kind: concat}
  dimensions: 2
  channels: 32
  depth: 4
  kernel: 5
  norm: none

discriminator:
  kind: srgan
  channels: 8
  depth: 5
  norm: none
  rate: 0.0001

data:
  survey:
    earth: {spacing: 15, width: 3000, depth: 3000, water: 200, layers: 60, folds: 70, thrusts: 1, salt: 1}
    peakFrequency: 8
    interval: 0.008
  earths: 40
  degrade: {lowPass: 5, noise: 0.5}
  batch: 4
  traces: 48
  samples: 48
  validationExamples: 128

# MSE alone, then MSE plus a thousandth of the adversarial term.
objective:
  loss: mse
  adversarial: cross-entropy
  lambda: 1000
  pretrain: 700

# Muon with a linear decay, in place of Adam, learns more in few steps.
optimiser:
  kind: muon
  rate: 0.002
  warmup: 20
  decayFrom: 0.3
