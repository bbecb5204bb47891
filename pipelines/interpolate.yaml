# yaml-language-server: $schema=../schemas/pipeline.json
# The default of `seisonnx interpolate`: the network, then on lines a Wiener pass that takes its spectra from the network's result.
version: 1
stages:
  - normalize
  - generator:
      model: interpolate
  - refine
  - restore
