# yaml-language-server: $schema=../../schemas/sweep.json
# 36 of the trials of pix2pix-sweep.yaml, with its optimiser, on small networks and windows and for 400 steps each.
# Its receivers are four times as dense, because so few steps learn nothing of aliased data. It shows a sweep at work:
# its trials are too short to beat linear interpolation, and those of pix2pix-findings.yaml are not.
version: 1
recipe: pix2pix.yaml
sample: 36
seed: 3
set:
  steps: 400
  network.channels: [16, 32, 32, 32, 32, 32]
  discriminator.channels: 8
  data.survey.receivers.x: {first: 0, step: 12.5, count: 1441}
  data.traces: 128
  data.samples: 128
  data.validationExamples: 24
vary:
  data.batch: [1, 2]
  data.share: [0.85, 0.60, 0.35]
  objective.lambda: [10, 100, 1000]
  objective.loss: [l1, mse]
  network.kernel: [3, 4, 5, 6]
  optimiser.rate: [1e-4, 2e-4, 4e-4]
  discriminator.rate: [1e-4, 2e-4, 4e-4]
