# yaml-language-server: $schema=../schemas/pipeline.json
# What `seisonnx interpolate` runs on a stack, a cube or with --method network: the network, then on lines a Wiener pass that takes its spectra from the network's result.
version: 1
stages:
  - normalize
  - generator:
      model: interpolate
  - refine
  - restore
