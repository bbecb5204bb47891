# yaml-language-server: $schema=../../schemas/recipe.json
# The second experiment of Siahkoohi, Verschuur and Herrmann (2019): data and its self-convolution to primaries and multiples.
# 170 passes over half of the shots and their flips, with EPSI's primaries as labels. The paper gives no widths, so these are ours.
# The Nelson line is not available. As it stands this models 256 shots of 256 x 256 samples.
#   The first experiment:   --set network.inputs=shot
#   The paper's size:       --set data.survey.earth.spacing=10 --set data.survey.peakFrequency=20 --set data.survey.interval=0.004
#                           --set data.survey.samples=1024 --set data.samples=1024 --set data.traces=401 --steps 68340
#                           --set "data.survey.sources.x={first: 200, step: 12.5, count: 401}"
#                           --set "data.survey.receivers.x={first: 200, step: 12.5, count: 401}"
#   Your own marine lines:  --data FOLDER, with data.traces and data.samples set to their records' size
version: 1
seed: 1
steps: 43520
checkpointEvery: 1000

network:
  kind: encoder-decoder
  inputs: shot-and-prediction
  channels: [32, 64, 128, 256, 256, 256, 256, 256]
  norm: batch

discriminator:
  conditional: false
  channels: 64
  depth: 4
  halvings: 3
  norm: batch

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

objective:
  loss: l1
  adversarial: least-squares
  lambda: 1500

optimiser:
  kind: adam
  rate: 0.0002
  beta1: 0.5
  decayFrom: 0.5
