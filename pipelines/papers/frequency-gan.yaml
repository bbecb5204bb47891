# yaml-language-server: $schema=../../schemas/recipe.json
# The frequency-slice GAN of Siahkoohi, Kumar and Herrmann (2018), on 202 x 202 receivers at 5.31 Hz: 200 passes over 500 slices.
# The paper's 3D Overthrust data is not available. As it stands this models 4.8% of 21 x 21 shots over a seeded thrust belt.
#   The paper's 102 x 102 shots:  --set "data.survey.sources.x={first: 1250, step: 25, count: 102}"
#                                 --set "data.survey.sources.y={first: 1250, step: 25, count: 102}"
#   Its second experiment:        --set data.masks=square:0.5 --set data.share=0.192 --steps 400000
#   Your own complete 3D shots:   --data FOLDER
version: 1
seed: 1
steps: 100000
checkpointEvery: 500

network:
  kind: resnet
  inputs: slice
  channels: [64, 128, 256]
  depth: 9
  norm: instance

discriminator:
  conditional: false
  channels: 64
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
      x: {first: 1250, step: 125, count: 21}
      y: {first: 1250, step: 125, count: 21}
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
  augment: false
  batch: 1
  masks: [random:0.9, decimate:10]

objective:
  loss: l1
  adversarial: least-squares
  lambda: 100

optimiser:
  kind: adam
  rate: 0.0002
  beta1: 0.5
  decayFrom: 0.5
