# yaml-language-server: $schema=../../schemas/recipe.json
# The line, blocks and objective of demultiple-gan.yaml, with narrower networks and fewer steps, for a CPU.
#   The first experiment:  --set network.inputs=shot
version: 1
seed: 1
steps: 5000
checkpointEvery: 500

network:
  kind: encoder-decoder
  inputs: shot-and-prediction
  channels: [16, 32, 32, 32, 32, 32, 32, 32]
  norm: none

discriminator:
  conditional: false
  channels: 8
  depth: 4
  halvings: 3
  norm: batch
  rate: 0.0002

data:
  survey:
    earth: {seed: 1, spacing: 18, width: 5500, depth: 1400, water: 240, velocities: [1800, 2900], layers: 14, folds: 70, thrusts: 1}
    surface: free
    peakFrequency: 11
    stepsPerPeriod: 30
    sources:
      x: {first: 200, step: 20, count: 256}
      depth: 10
    receivers:
      x: {first: 200, step: 20, count: 256}
      depth: 10
    interval: 0.008
    samples: 256
  share: 0.5
  # Whole records, flipped in offset half of the time.
  augment: true
  batch: 1
  traces: 256
  samples: 256
  validationExamples: 128

objective:
  loss: l1
  adversarial: least-squares
  lambda: 1500

# Muon, in place of Adam, learns more in few steps.
optimiser:
  kind: muon
  rate: 0.001
  beta1: 0.5
  warmup: 30
  decayFrom: 0.2
