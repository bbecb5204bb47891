# yaml-language-server: $schema=../../schemas/sweep.json
# A sample of the 3D ranges that Dutta et al. (2019) searched.
version: 1
recipe: srgan-3d.yaml
sample: 60
seed: 1
vary:
  network.depth: [1, 2, 3, 4, 5, 6, 7]
  discriminator.depth: [1, 2, 3, 4, 5, 6]
  data.batch: [1, 2, 3, 4]
  network.inputs: [image, image-classes, image-salt]
  network.fusion.place: [early, mid, late]
  network.fusion.kind: [concat, dot]
