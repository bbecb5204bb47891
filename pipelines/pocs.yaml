# yaml-language-server: $schema=../schemas/pipeline.json
# seisonnx interpolate --method pocs
version: 1
stages:
  - normalize
  - pocs:
      iterations: 40
  - restore
