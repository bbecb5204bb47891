# yaml-language-server: $schema=../../schemas/recipe.json
# The best 3D model of Dutta et al. (2019): SRGAN with 3D convolutions, given 31 lithology classes by late concatenation.
# SEAM is not available. As it stands this uses the images of 15 seeded earth models.
#   More of them:      --set data.earths=200
#   Your own volumes:  --set "data.volumes=[{truth: FILE, condition: FILE}]", with input: FILE too if you have pairs
version: 1
seed: 1
steps: 100000
checkpointEvery: 1000

network:
  kind: srgan
  inputs: image-classes
  fusion: {place: late, kind: concat}
  dimensions: 3
  channels: 64
  depth: 4
  kernel: 9
  norm: batch

discriminator:
  kind: srgan
  channels: 64
  depth: 4
  norm: batch
  rate: 0.0001

data:
  survey:
    earth: {spacing: 15, width: 945, breadth: 945, depth: 1425, water: 100, layers: 30, folds: 30, thrusts: 1, salt: 1}
    peakFrequency: 8
    interval: 0.008
  earths: 15
  degrade: {lowPass: 5, noise: 0.5}
  batch: 2
  traces: 32
  samples: 32
  validationExamples: 8

# MSE alone, then MSE plus a thousandth of the adversarial term.
objective:
  loss: mse
  adversarial: cross-entropy
  lambda: 1000
  pretrain: 10000

optimiser:
  kind: adam
  rate: 0.0001
