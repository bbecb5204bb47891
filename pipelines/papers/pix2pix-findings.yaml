# yaml-language-server: $schema=../../schemas/sweep.json
# The findings of Pinheiro et al. (2023), on a problem small enough to converge: their best settings from three seeds, and then the far
# end of each range in turn, from the first. The receivers are twice as dense as theirs, the networks have three levels, and the
# rate falls to zero in the second half.
version: 1
recipe: pix2pix.yaml
set:
  steps: 8000
  checkpointEvery: 800
  network.channels: [32, 32, 32]
  discriminator.channels: 8
  discriminator.depth: 3
  discriminator.halvings: 2
  data.survey.receivers.x: {first: 0, step: 25, count: 721}
  data.traces: 32
  data.samples: 64
  data.validationExamples: 128
  optimiser.decayFrom: 0.5
vary:
  seed: [1, 2, 3]
  data.batch: [1]
  data.share: [0.85]
  objective.lambda: [1000]
  objective.loss: [l1]
  network.kernel: [3]
  optimiser.rate: [1e-4]
  discriminator.rate: [1e-4]
also:
  - data.batch: 2
  - data.share: 0.35
  - objective.lambda: 100
  - objective.lambda: 10
  - objective.loss: mse
  - network.kernel: 4
  - network.kernel: 6
  - optimiser.rate: 4e-4
  - discriminator.rate: 4e-4
