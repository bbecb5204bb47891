# yaml-language-server: $schema=../../schemas/recipe.json
# The survey, windows and objective of pix2pix.yaml, with narrower networks and fewer steps, for a CPU.
#   Without the adversarial term:  --set objective.adversarial=none
version: 1
seed: 1
steps: 3000
checkpointEvery: 500

network:
  kind: pix2pix
  inputs: unit-peak
  channels: [32, 48, 64, 64, 64, 64, 64, 64]
  kernel: 3
  norm: none

discriminator:
  conditional: true
  channels: 16
  depth: 4
  halvings: 3
  norm: batch
  rate: 0.0001

data:
  survey:
    earth: {seed: 4, spacing: 13.3, width: 18000, depth: 3600, water: 2150, velocities: [1900, 3400], layers: 14, folds: 60, salt: 2}
    surface: free
    peakFrequency: 15
    stepsPerPeriod: 40
    sources:
      x: {first: 0, step: 900, count: 21}
      depth: 10
    receivers:
      x: {first: 0, step: 50, count: 361}
      depth: 2100
    interval: 0.004
    samples: 1250
  share: 0.85
  augment: false
  batch: 1
  traces: 250
  samples: 250
  masks: regular:2
  validationExamples: 32

objective:
  loss: l1
  adversarial: cross-entropy
  lambda: 1000

# Muon with a linear decay, in place of the paper's Adam, learns more in few steps.
optimiser:
  kind: muon
  rate: 0.001
  beta1: 0.5
  warmup: 30
  decayFrom: 0.2
