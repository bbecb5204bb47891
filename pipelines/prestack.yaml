# yaml-language-server: $schema=../schemas/pipeline.json
# The default of `seisonnx interpolate`. Prestack data with coordinates are restored across gathers, blended with the network's estimate
# within each gather where that helps. On any other file the last stage is left out, and this is the pipeline `interpolate`.
version: 1
stages:
  - normalize
  - generator:
      model: interpolate
  - refine
  - restore
  - prestack:
      optional: true
      balance: true
