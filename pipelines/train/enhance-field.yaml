# yaml-language-server: $schema=../../schemas/recipe.json
# The default of `enhance`, onnx-models/enhance-field.onnx: the denoiser's weights, with the inputs whose result is sharpened.
# Nothing is learnt. To sharpen with a denoiser of your own, borrow that.
#   seisonnx train pipelines/train/enhance-field.yaml --output runs/enhance-field
version: 1
steps: 1

network:
  kind: two-look-unet
  inputs: local-level-sharpened
  channels: [16, 32, 64, 80]
  blocks: [1, 2, 2, 1]
  upBlocks: [1, 2, 1]
  borrow: denoise-field

data:
  traces: [64]
  samples: 96

optimiser:
  rate: 0
