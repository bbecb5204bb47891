# yaml-language-server: $schema=../../schemas/sweep.json
# The 1,296 trials of Pinheiro et al. (2023). The paper's L2 norm is mse.
version: 1
recipe: pix2pix.yaml
vary:
  data.batch: [1, 2]
  data.share: [0.85, 0.60, 0.35]
  objective.lambda: [10, 100, 1000]
  objective.loss: [l1, mse]
  network.kernel: [3, 4, 5, 6]
  optimiser.rate: [1e-4, 2e-4, 4e-4]
  discriminator.rate: [1e-4, 2e-4, 4e-4]
