version: 1
input: complete.npy
output: restored.npy
stages:
  - mask: {pattern: "random:0.4", seed: 2}
  - normalize
  - generator: {model: model.onnx}
  - refine
  - restore
  - measure
