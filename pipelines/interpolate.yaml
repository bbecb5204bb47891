# yaml-language-server: $schema=../schemas/pipeline.json
# The default of `seisonnx interpolate`: the network, then a Wiener pass that takes its spectra from the network's result.
version: 1
stages:
  - normalize
  - generator:
      model: interpolate
  - refine
  - restore
