# yaml-language-server: $schema=../../schemas/sweep.json
# A sample of the 2D ranges that Dutta et al. (2019) searched.
version: 1
recipe: srgan-2d.yaml
sample: 60
seed: 1
vary:
  network.depth: [16, 20, 24, 28, 32, 36, 40]
  discriminator.depth: [6, 8, 10, 12, 14, 16, 18]
  data.batch: [6, 7, 8, 9, 10, 11, 12]
  network.inputs: [image, image-classes, image-salt]
  network.fusion.place: [early, mid, late]
  network.fusion.kind: [concat, dot]
