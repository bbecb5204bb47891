# yaml-language-server: $schema=../../schemas/sweep.json
# The shape of table 2 of Dutta et al. (2019): each condition and fusion against none, at equal size and training.
version: 1
recipe: srgan-3d-small.yaml
vary:
  network.inputs: [image-classes, image-salt]
  network.fusion.place: [early, mid, late]
  network.fusion.kind: [concat, dot]
also:
  - network.inputs: image
  # The same again from other initial weights, which shows how much is chance.
  - network.inputs: image
    seed: 2
