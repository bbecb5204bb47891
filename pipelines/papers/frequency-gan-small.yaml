# yaml-language-server: $schema=../../schemas/recipe.json
# The layers, objective and receivers of frequency-gan.yaml, with narrower networks, a quarter of the shots and fewer steps, for a CPU.
#   The second experiment:  --set data.masks=square:0.5 --set data.share=0.192 --steps 20000
version: 1
seed: 1
steps: 7000
checkpointEvery: 500

# Without a norm, the exported network is linear in its input's size, as the task is.
network:
  kind: resnet
  inputs: slice
  channels: [16, 32, 48]
  depth: 9
  norm: none

discriminator:
  conditional: false
  channels: 8
  depth: 4
  halvings: 4
  outputs: 2
  norm: instance
  rate: 0.0001

data:
  survey:
    earth: {seed: 2, spacing: 100, width: 5100, breadth: 5100, depth: 1500, velocities: [2400, 4800], layers: 12, folds: 120, thrusts: 3}
    peakFrequency: 5
    stepsPerPeriod: 20
    sources:
      x: {first: 1250, step: 50, count: 51}
      y: {first: 1250, step: 50, count: 51}
      depth: 25
    receivers:
      x: {first: 0, step: 25, count: 202}
      y: {first: 0, step: 25, count: 202}
      depth: 300
    interval: 0.036
    samples: 80
    write: slices
    frequencies: [5.31]
  share: 0.048
  validationExamples: 32
  batch: 1
  masks: [random:0.9, decimate:10]

objective:
  loss: l1
  adversarial: least-squares
  lambda: 100

# Muon, in place of the paper's Adam, learns more in few steps.
optimiser:
  kind: muon
  rate: 0.0008
  beta1: 0.5
  warmup: 30
  decayFrom: 0.2
