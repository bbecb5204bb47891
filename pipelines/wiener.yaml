# yaml-language-server: $schema=../schemas/pipeline.json
# seisonnx interpolate --method wiener
version: 1
stages:
  - normalize
  - wiener:
      passes: 3
  - restore
