# yaml-language-server: $schema=../../schemas/recipe.json
# pix2pix for every second trace, with the best settings of Pinheiro et al. (2023).
# The paper's pre-salt model is not available. As it stands this models 21 shots over a seeded one, with the paper's receivers.
#   The paper's 361 shots:  --set data.survey.sources.x.step=50 --set data.survey.sources.x.count=361
#   A velocity file:        --set data.survey.earth.file=FILE --set data.survey.earth.fileSpacing=METRES
#   Your own gathers:       --data FOLDER --set data.synthetic=0
version: 1
seed: 1
steps: 40000
checkpointEvery: 1000

network:
  kind: pix2pix
  inputs: unit-peak
  channels: [64, 128, 256, 512, 512, 512, 512, 512]
  kernel: 3
  norm: batch

discriminator:
  conditional: true
  channels: 64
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

objective:
  loss: l1
  adversarial: cross-entropy
  lambda: 1000

optimiser:
  kind: adam
  rate: 0.0001
  beta1: 0.5
