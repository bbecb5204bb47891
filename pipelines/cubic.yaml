# yaml-language-server: $schema=../schemas/pipeline.json
# seisonnx interpolate --method cubic
version: 1
stages:
  - normalize
  - cubic
  - restore
