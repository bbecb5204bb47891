# yaml-language-server: $schema=../../schemas/recipe.json
# The best 2D model of Dutta et al. (2019): SRGAN without upsampling, given the probability of salt by early concatenation.
# SEAM is not available. As it stands this uses the images of 40 seeded earth models.
#   More of them:      --set data.earths=2000
#   Your own volumes:  --set "data.volumes=[{truth: FILE, condition: FILE}]", with input: FILE too if you have pairs
version: 1
seed: 1
steps: 100000
checkpointEvery: 1000

network:
  kind: srgan
  inputs: image-salt
  fusion: {place: early, kind: concat}
  dimensions: 2
  channels: 64
  depth: 32
  kernel: 9
  norm: batch

discriminator:
  kind: srgan
  channels: 64
  depth: 7
  norm: batch
  rate: 0.0001

data:
  survey:
    earth: {spacing: 15, width: 3000, depth: 3000, water: 200, layers: 60, folds: 70, thrusts: 1, salt: 1}
    peakFrequency: 8
    interval: 0.008
  earths: 40
  degrade: {lowPass: 5, noise: 0.5}
  batch: 8
  traces: 96
  samples: 96
  validationExamples: 32

# MSE alone, then MSE plus a thousandth of the adversarial term.
objective:
  loss: mse
  adversarial: cross-entropy
  lambda: 1000
  pretrain: 10000

optimiser:
  kind: adam
  rate: 0.0001
