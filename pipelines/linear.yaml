# yaml-language-server: $schema=../schemas/pipeline.json
# seisonnx interpolate --method linear
version: 1
stages:
  - normalize
  - linear
  - restore
